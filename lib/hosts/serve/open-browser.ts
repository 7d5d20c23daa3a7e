import { cannotOpen } from "../../diagnostics/catalogue/serve";
import type { ServeOptions } from "./options/types";

export interface PageToOpen {
  readonly url: string;
  readonly app?: { readonly name: string; readonly arguments?: string[] };
}

export function pagesToOpen({ open }: ServeOptions, base: string): PageToOpen[] {
  return [open === true ? "" : open || []].flat().flatMap((item) => {
    const { target = "", app } = typeof item === "string" ? { target: item } : item;
    return [target]
      .flat()
      .map((page) => ({ url: new URL(page, base).href, app: typeof app === "string" ? { name: app } : app }));
  });
}

/** A browser that does not start is no reason to stop serving. */
export async function openBrowser({ url, app }: PageToOpen, log: (text: string) => void): Promise<void> {
  try {
    const { default: open } = await import("open");
    (await open(url, { app })).on("error", (cause) => log(cannotOpen(url, cause)));
  } catch (cause) {
    log(cannotOpen(url, cause));
  }
}
