// The parts of proto/openapi.json that the dashboard reads and writes.

declare namespace Wire {
  type Kind = "points" | "baskets" | "ratings" | "edges" | "tables";
  type Amount = { epsilon: number; delta: number };
  type Problem = { status: number; code: string; title: string; detail: string } & Doubts;
  type Config = { version: string; tiles: { url: string; attribution: string } | null };

  interface Token {
    name: string;
    role: "owner" | "analyst" | "monitor";
    datasets: string[];
    share?: Amount;
    expires_at?: string | null;
    access?: "full" | "sketches";
    quota_bytes?: number;
    stored_bytes?: number;
  }
  type NewToken = Token & { token: string; warnings: string[] };

  interface DatasetSettings {
    name: string;
    kind: Kind;
    neighbours: "add-remove" | "replace";
    min_epsilon: number;
    release_seconds?: number;
    expected_agents?: number;
    max_value?: number;
    max_weight?: number;
    keep_days?: number;
    figures?: boolean;
    ground_set?: string;
    periods?: Record<string, { spent: Amount; remaining: Amount }>;
    columns: { coordinates?: string[]; agent?: string } & Record<string, string | string[]>;
  }
  type PrivateDataset = DatasetSettings & { public: false; budget: Amount; spent: Amount; remaining: Amount };
  type Dataset = PrivateDataset | (DatasetSettings & { public: true });

  interface LedgerEntry extends Amount {
    type: "charge" | "refund" | "budget";
    job: string | null;
    at: string;
    by: string;
    budget?: Amount;
    period?: string;
  }

  type StoredUpload = {
    id: string;
    at: string;
    rows: number;
    count?: number;
    label: string | null;
    period: string | null;
  };
  type Erasure = { rows: number; not_found: string[]; rows_without_ids: number };

  type Column = { name: string; role: string };
  type Choice = { parameters: Record<string, string>; meaning: string };
  type Doubts = { columns?: Column[]; more_columns?: number; choices?: Choice[] };

  interface Understood {
    first: string[];
    commonest?: { id: string; rows: number }[];
    extent?: { south: number; west: number; north: number; east: number };
    people?: number;
  }

  interface FileAnswer extends Doubts {
    understood?: Understood;
    skipped?: number;
    warnings: string[];
    read: {
      format: string;
      encoding: string;
      compression: string;
      separator: string | null;
      header: boolean | null;
      layout?: string;
      sheet?: string;
      entry?: string;
      rows?: string;
      list_separator?: string;
      columns: Record<string, string>;
    };
  }
  interface Upload extends FileAnswer {
    rows: number;
    duplicate: boolean;
    unit: string;
    match?: { ground_set: string; unmatched_rows?: number; far_rows?: number; far_distance?: number };
  }
  type GroundSetSummary = { name: string; items: number; bytes?: number; by?: string };
  type GroundSetStored = FileAnswer & GroundSetSummary;

  type Item = { id: string; [attribute: string]: string | number | number[] | undefined };
  type MoneyBudget = { per?: string; value?: string; limit: number };
  type Items = { label: string | null; attributes: string[]; elements: Item[]; budgets?: MoneyBudget[] };

  type Objective = { type: string; scale?: number; radius?: number; metric?: string; cap?: number };
  type Group = { items?: string[]; where?: Record<string, string>; limit?: number };
  type Matroid = { rank?: number } & (
    | { type: "uniform" }
    | { type: "partition"; by: string; limit?: number; limits?: Record<string, number> }
    | { type: "laminar"; groups: Group[] }
    | { type: "graphic"; from: string; to: string }
    | { type: "transversal"; slots: string[][] }
    | { type: "knapsack"; by?: string; per?: string; limit?: number; limits?: Record<string, number> }
    | { type: "intersection"; of: Matroid[] }
  );

  interface SketchRequest {
    dataset: string;
    ground_set: string;
    privacy?: Partial<Amount>;
    periods?: string[];
    label?: string;
  }
  type FigureRequest = SketchRequest & { objective: Objective; selected: string[] };

  interface JobRequest extends SketchRequest {
    objective: Objective;
    matroid: Matroid;
    sketch?: string;
    measure?: Objective;
    include?: string[];
    exclude?: string[];
    algorithm?: string;
    calibration?: string;
    eta?: number;
    samples?: number | "published";
    seed?: number;
  }

  interface Estimate {
    charge: Amount;
    fits: boolean;
    rank: number;
    remaining?: Amount;
    remaining_after?: Amount;
    detail?: string;
    warnings?: string[];
    hold_seconds?: number;
  }

  type Spending = { total: number; limit?: number };
  type Cost = Spending & { by: string; per?: string; parts?: Record<string, Spending> };
  type Figure = { mean: number; low: number; high: number; agents: number };

  interface Preview {
    selected: string[];
    rank: number;
    estimated_mean?: number;
    mean?: number;
    warnings?: string[];
    costs?: Cost[];
  }

  interface Rehearsal {
    random_value: number;
    greedy_value: number;
    runs: number;
    agents: number | null;
    target: number;
    points: { epsilon: number; mean: number; deviation: number; low: number; high: number }[];
    recommended_epsilon: number | null;
    sketch?: true;
  }

  interface Job extends Partial<Preview> {
    id: string;
    purpose: "selection" | "rehearsal" | "sketch" | "figure";
    label?: string;
    state: "queued" | "running" | "done" | "failed" | "cancelled";
    dataset: string;
    ground_set: string | null;
    algorithm: string;
    objective?: Objective;
    matroid?: Matroid;
    charged: Amount;
    by: string;
    created_at: string;
    progress?: number;
    release_at?: string;
    periods?: string[];
    sketch?: string;
    measure?: Objective;
    include?: string[];
    exclude?: string[];
    deleted?: true;
    stand_in?: true;
    overran?: true;
    figure?: Figure;
    rehearsal?: Rehearsal;
    error?: { code: string; detail: string };
  }

  interface Lists {
    datasets: Dataset;
    ground_sets: GroundSetSummary;
    jobs: Job;
    sketches: Job;
    uploads: StoredUpload;
    tokens: Token;
    entries: LedgerEntry;
  }
}
