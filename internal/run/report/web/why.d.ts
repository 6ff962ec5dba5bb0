// What the models of the evaluations say. The structs in why.go explain the fields.

interface Fit {
  r2: number | null;
  trust: "good" | "fair" | "poor";
}

interface FittedOutput {
  name: string;
  unit: string;
  objective: boolean;
  maximize: boolean;
  constant: boolean;
  min: number | null;
  max: number | null;
  fit: Fit;
  shares: (number | null)[];
}

interface Slip {
  variable: number;
  to: number;
  by: number;
}

type Knot = [at: number, value: number, low: number, high: number];

interface OutputResponse {
  value: number | null;
  fit: Fit;
  curves: Knot[][];
  loss: Slip | null;
  limit: { margin: number; reached: boolean; broken: Slip | null } | null;
}

interface Closeup {
  id: number;
  front: number;
  variables: number[];
  at: number[];
  responses: OutputResponse[];
}

interface Why {
  doubts: { finding: string; remedy: string }[];
  outliers: number[];
  results: number;
  slip: number;
  window: number;
  rules: boolean;
  ranked: number[];
  unranked: number;
  outputs: FittedOutput[];
  omitted: number;
  closeups: Closeup[];
}

/** What a noisy run knows of a design. The maps go by a column's index. */
interface Estimates {
  repeats: number;
  raw: Map<number, number>;
  intervals: Map<number, Span>;
}
