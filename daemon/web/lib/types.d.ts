// The types that every part of the dashboard speaks of.

/** A string always becomes a text node. What is false, empty or absent is left out. */
type Child = Node | string | false | null | undefined | Child[];

/** Those with no value are left out. */
type Pairs = [term: Child, value: Child][];

/** An object of a request, or a JSON Schema. */
type Json = Record<string, any>;

type Draft = import("../ui/draft.js").Draft;

/** What a form has to hand once its data is chosen. */
type Context = { draft: Draft; dataset: Wire.Dataset; items: Wire.GroundSet; sketch?: Wire.Job };

/** Builds a page. `name` is the part of the path that the route's * stands for. */
type View = (place: { name: string; query: URLSearchParams }) => Promise<Child>;
