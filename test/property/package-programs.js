// Small programs over real packages, by file name. Each prints something that takes the package's work to compute.

module.exports = {
  "three.mjs": `import * as THREE from "three";
    const mesh = new THREE.Mesh(new THREE.SphereGeometry(2, 8, 6), new THREE.MeshBasicMaterial());
    const hits = new THREE.Raycaster(new THREE.Vector3(0.1, 0.2, 9), new THREE.Vector3(0, 0, -1)).intersectObject(mesh);
    console.log(Object.keys(THREE).sort().join(), hits.map((hit) => hit.distance.toFixed(4)));`,
  "react.mjs": `import { createContext, createElement as h, useContext, useState } from "react";
    import { renderToString } from "react-dom/server";
    const Theme = createContext("light");
    const Item = ({ n }) => h("li", { className: useContext(Theme) }, useState(n * 2)[0], " <&>");
    console.log(renderToString(h(Theme.Provider, { value: "dark" }, [1, 2].map((n) => h(Item, { n, key: n })))));`,
  "lodash-es.mjs": `import _, { deburr, groupBy, merge, template } from "lodash-es";
    console.log(deburr("déjà vu"), groupBy([1.2, 1.7, 3], Math.floor), merge({ a: [{ b: 1 }] }, { a: [{ c: 2 }] }));
    console.log(template("<%= x %>!")({ x: 1 }), _([3, 1, 2]).sortBy().map((n) => n * 2).value());`,
  "jszip.mjs": `import JSZip from "jszip";
    const zip = new JSZip().file("a/é.txt", "text ".repeat(500), { date: new Date(2020, 1, 1) });
    zip.generateAsync({ type: "nodebuffer", compression: "DEFLATE" }).then(async (bytes) => {
      const text = await (await JSZip.loadAsync(bytes)).file("a/é.txt").async("string");
      console.log(bytes.length, text.length);
    });`,
  "vue.mjs": `import { computed, createSSRApp, ref } from "vue";
    import { renderToString } from "vue/server-renderer";
    const setup = () => ({ doubled: computed(() => ref(21).value * 2), items: ["a", "<b>"] });
    const template = '<ul :title="doubled"><li v-for="item in items">{{ item }}</li></ul>';
    renderToString(createSSRApp({ setup, template })).then(console.log);`,
  "ajv.cjs": `const Ajv = require("ajv");
    const validate = new Ajv({ allErrors: true }).compile({ type: "object", required: ["a"], properties: { b: { type: "integer" } } });
    console.log(validate({ a: 1 }), validate({ b: "x" }), validate.errors.map((error) => error.message));`,
  "bluebird.cjs": `const Bluebird = require("bluebird");
    Bluebird.map([1, 2, 3], (n) => Bluebird.resolve(n * n), { concurrency: 2 }).reduce((a, b) => a + b).then(console.log);`,
  "buffer.cjs": `const { Buffer } = require("buffer/");
    console.log(Buffer.from("héllo").toString("base64"), Buffer.from([64, 73, 15, 219]).readFloatBE(0), Buffer === globalThis.Buffer);`,
  "chalk.mjs": `import { Chalk } from "chalk";
    console.log(JSON.stringify(new Chalk({ level: 3 }).bold.hex("#f80")("warm")));`,
  "core-js.cjs": `require("core-js/actual/iterator");
    require("core-js/actual/set");
    const groupBy = require("core-js/actual/object/group-by");
    console.log([...new Set([1, 2]).union(new Set([3]))], [1, 2, 3].values().drop(1).toArray(), { ...groupBy([1, 2, 3], (n) => n % 2) });`,
  "d3-array.mjs": `import * as d3 from "d3-array";
    console.log(d3.quantile([1, 5, 9, 20], 0.3), d3.ticks(0, 1, 5), [...d3.rollup("abca", (all) => all.length, (c) => c)]);`,
  "date-fns.mjs": `import { addDays } from "date-fns/addDays";
    import { format } from "date-fns/format";
    import { de } from "date-fns/locale/de";
    console.log(format(addDays(new Date(2020, 1, 27), 4), "PPPP", { locale: de }));`,
  "dayjs.cjs": `const dayjs = require("dayjs");
    dayjs.extend(require("dayjs/plugin/utc"));
    require("dayjs/locale/ja");
    console.log(dayjs.utc("2020-02-29").add(1, "year").locale("ja").format("dddd D MMMM YYYY"));`,
  "handlebars.cjs": `const Handlebars = require("handlebars/dist/cjs/handlebars");
    Handlebars.registerHelper("loud", (text) => text.toUpperCase());
    console.log(Handlebars.compile("{{#each all}}{{@index}}:{{loud this}} {{/each}}")({ all: ["a", "<b>"] }));`,
  "immer.mjs": `import { enablePatches, produceWithPatches } from "immer";
    enablePatches();
    console.log(JSON.stringify(produceWithPatches({ list: [1], same: {} }, (draft) => void draft.list.push(2))));`,
  "js-yaml.mjs": `import { dump, load } from "js-yaml";
    console.log(dump(load("a: &x [1, 2.5, true]\\nb: *x\\nc: |\\n  text\\n")));`,
  "lodash.cjs": `const _ = require("lodash");
    console.log(_.deburr("Ærøskøbing"), _.words("fooBar élan"), require("lodash/fp/map")((n) => n + 1)([1, 2]));`,
  "marked.mjs": `import { marked } from "marked";
    console.log(marked("# Title\\n\\n*a* [b](c) \\\\*\\n\\n| x |\\n| - |\\n| 1 |"));`,
  "moment.cjs": `const moment = require("moment");
    console.log(moment.utc("2020-03-01").locale("ru").format("LLLL"), moment.duration(3, "days").locale("fr").humanize());`,
  "nanoid.mjs": `import { customRandom, nanoid } from "nanoid";
    console.log(nanoid().length, customRandom("abcd", 8, (size) => Uint8Array.from({ length: size }, (_, n) => n))());`,
  "papaparse.mjs": `import Papa from "papaparse";
    console.log(Papa.parse('a,b\\n1,"x,y"', { header: true, dynamicTyping: true }).data, Papa.unparse([[1, 'q"']]));`,
  "preact.mjs": `import { cloneElement, h, isValidElement, toChildArray } from "preact";
    import { useState } from "preact/hooks";
    const node = cloneElement(h("p", { id: "a" }, "x", [null, "y"]), { title: "b" });
    console.log(isValidElement(node), node.props.title, toChildArray(node.props.children), typeof useState);`,
  "qs.cjs": `const qs = require("qs");
    console.log(qs.parse("a[b][]=1&a[b][]=2&c=%C3%A9"), qs.stringify({ a: { b: [1, 2] } }));`,
  "ramda.mjs": `import * as R from "ramda";
    console.log(R.pipe(R.range(1), R.filter((n) => n % 2), R.map(R.multiply(3)), R.sum)(9), R.set(R.lensPath(["a", 0]), 1, {}));`,
  "redux.mjs": `import { combineReducers, legacy_createStore } from "redux";
    const store = legacy_createStore(combineReducers({ count: (n = 0, { type }) => (type === "up" ? n + 1 : n) }));
    store.dispatch({ type: "up" });
    console.log(store.getState());`,
  "rxjs.mjs": `import { filter, mergeMap, of, range, toArray } from "rxjs";
    range(1, 6).pipe(filter((n) => n % 2), mergeMap((n) => of(n, -n)), toArray()).subscribe(console.log);`,
  "semver.cjs": `const semver = require("semver");
    console.log(semver.maxSatisfying(["1.2.3", "1.9.0", "2.0.0"], "^1.2"), semver.inc("1.0.0", "prerelease", "rc"));`,
  "tslib.mjs": `import { __assign, __rest, __spreadArray } from "tslib";
    console.log(__rest(__assign({ a: 1 }, { b: 2 }), ["a"]), __spreadArray([1], [2], true));`,
  "underscore.mjs": `import _, { zip } from "underscore";
    console.log(_.chain([3, 1, 3]).uniq().sortBy().value(), zip([1], [2]), _.template("<%- x %>")({ x: "<" }));`,
  "uuid.mjs": `import { v4, v5, validate } from "uuid";
    console.log(v5("example.com", v5.DNS), validate(v4()));`,
  "zod.mjs": `import { z } from "zod";
    const User = z.object({ name: z.string().min(2), tags: z.array(z.enum(["a", "b"])).default([]) });
    console.log(User.parse({ name: "Al" }), User.safeParse({ name: "", tags: ["c"] }).error.issues.map((issue) => issue.code));`,
};
