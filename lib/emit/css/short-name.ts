import type { Module } from "../../graph/types";

/** The module's name without the loaders and conditions that an `@import` gave it: what its author calls the file. */
export function shortNameOf({ recipe: { name, attributes } }: Module): string {
  const plain = attributes ? name.slice(0, name.lastIndexOf("|{")) : name;
  return plain.replace(/^.*!(?=\.\.?\/)/s, "");
}
