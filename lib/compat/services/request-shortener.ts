import { contextify } from "../members/identifier";

export class RequestShortener {
  /** Each module's logger asks for its loader's name. */
  private readonly known = new Map<string, string>();

  constructor(private readonly context: string) {}

  shorten<Request extends string | undefined | null>(request: Request): Request {
    if (!request) return request;
    let short = this.known.get(request);
    if (short === undefined) this.known.set(request, (short = contextify(this.context, request)));
    return short as Request;
  }
}
