// The data that the Go package gives the page. Its structs explain the fields.

interface RunFacts {
  title: string;
  state: "running" | "waiting" | "finished" | "interrupted" | "failed" | "killed";
  detail: string;
  algorithm: string;
  seed: string;
  version: string;
  reporter: string;
  mix?: string[];
  created: string;
  updated: string;
  budget: number;
  ok: number;
  failed: number;
  failedBefore: number;
  discarded: number;
  manual: boolean;
  imported: number;
  time: string;
  timeLeft: string;
  study: string;
  overrides: string[] | null;
}

interface ColumnData {
  name: string;
  unit: string;
  group: "variables" | "objectives" | "constraints" | "outputs";
  kind: "real" | "integer" | "choice" | "boolean";
  min: number | null;
  max: number | null;
  log: boolean;
  maximize: boolean;
  labels: string[] | null;
  step?: number;
  catalog?: number[];
  header: string;
  cells: string[] | null;
}

interface Alternative {
  number: number;
  description: string;
  designs: number;
  global: number;
  distance: number;
  knee: number;
  ranges: Span[];
}

interface Curve {
  measure: "hypervolume" | "estimate" | "best" | "violation";
  points: [evaluations: number, value: number][];
  ideal: number[] | null;
  reference: number[] | null;
}

interface Timeline {
  lanes: { name: string; state: string; slots: number; done: number; failed: number; busy: string }[];
  starts: number[];
  slice: number;
  cut: boolean;
  cells: [slice: number, lane: number, share: number, ok: number, failed: number][];
}

interface AppendixSection {
  title: string;
  paragraphs?: string[];
  tables?: { caption?: string; header: string[] | null; rows: string[][] | null }[];
  figures?: { caption: string; png: string }[];
}

interface CollectedFile {
  name: string;
  size: number;
  image?: boolean;
  content?: string;
}

interface ReportData {
  run: RunFacts;
  feasible: boolean;
  columns: ColumnData[];
  alternatives: Alternative[];
  designs: { rows: string; nodes: [name: string, cell: string][]; fronts: number; onFronts: number; others: number; outputs: number;
    estimates: string | null; penalized: number[]; versions: Record<number, string | undefined>; versioned: boolean };
  options: OptionTable | null;
  why: Why;
  files: { base: string; designs: Record<number, CollectedFile[] | undefined> };
  curve: Curve;
  timeline: Timeline;
  failures: { cause: string; count: number; id: number; node: string; log: string }[];
  /** How the search for alternatives went, or "". */
  search: string;
  regions: { total: number; boxes: [lower: number[], upper: number[]][] };
  appendix: AppendixSection[] | null;
}

// What the page makes of it.

type Span = [least: number, greatest: number];

interface Column extends ColumnData {
  index: number;
  /** The range of its values on the fronts, which sets how many digits are shown. */
  span: Span;
}

interface Design {
  id: number;
  /** The number of its alternative, or 0. */
  front: number;
  global: boolean;
  feasible: boolean;
  node: [name: string, cell: string];
  attempts: number;
  seconds: number;
  /** One for each column. An inactive variable, or a missing value, is NaN. */
  values: number[];
  /** It has a penalty or an isolated result, which would stretch the axes. */
  outlier: boolean;
  estimates?: Estimates;
}

/** Keeps a range of numbers, or leaves out some values of a choice or a boolean. */
interface Filter {
  min: number;
  max: number;
  without: Set<number>;
}

type Child = Node | string | null | false;

interface Window {
  trustedTypes?: { createPolicy(name: string, rules: { createHTML(text: string): string | null }): unknown };
}
