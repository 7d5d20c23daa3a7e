module.exports = require("../dist/entries/joined").load("grunt-adapter/index.js").register;
