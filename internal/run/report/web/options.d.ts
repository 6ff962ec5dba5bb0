// What ../options.go gives.

interface OptionTable {
  /** Without slack the options are those of the fronts that were kept. */
  slack: boolean;
  /** Which designs count, as in "within 5% in cost of the best". */
  definition: string;
  near: number;
  /** The best of each objective. */
  ideal: number[];
  /** The objectives of the recommended design, or of the nearest one on the global front. */
  recommended: number[];
  ranges: OptionRange[];
  decisions: Decision[];
  leftOut: number;
}

interface OptionRange {
  name: string;
  unit: string;
  least: Backed;
  greatest: Backed;
}

/** A figure, and the design that has it. */
interface Backed {
  value: number;
  id: number;
}

interface Decision {
  name: string;
  words: string;
  verdict: "must-have" | "real choice" | "must-avoid";
  /** The best designs with it and without, or null if none was found. */
  forced: Offer | null;
  banned: Offer | null;
}

interface Offer {
  id: number;
  near: boolean;
  /** What it gives up in each objective, against the design on the global front that has those values. */
  price: number[];
  against: number[];
  /** How far the best of each objective then falls short of the ideal. */
  reach: Backed[];
  /** The design that gives up least against the recommended one. */
  beside: number;
  besideObjectives: number[];
}
