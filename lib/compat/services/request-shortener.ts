import { contextify } from "../members/identifier";

export class RequestShortener {
  constructor(private readonly context: string) {}

  shorten<Request extends string | undefined | null>(request: Request): Request {
    return (request && contextify(this.context, request)) as Request;
  }
}
