// The parts of proto/openapi.json that the dashboard reads and writes.

declare namespace Wire {
  type Kind = "points" | "baskets" | "ratings" | "edges" | "tables";
  type Amount = { epsilon: number; delta: number };
  type Problem = { status: number; code: string; title: string; detail: string };
  type Config = { version: string; tiles: { url: string; attribution: string } | null };

  interface Token {
    name: string;
    role: "owner" | "analyst" | "monitor";
    datasets: string[];
    share?: Amount;
    expires_at?: string | null;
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
  }

  interface Preview {
    skipped?: number;
    warnings: string[];
    read: {
      format: string;
      encoding: string;
      compression: string;
      separator: string | null;
      header: boolean | null;
      layout?: string;
      columns: Record<string, string>;
    };
  }
  interface Upload extends Preview {
    rows: number;
    duplicate: boolean;
    unit: string;
    match?: { ground_set: string; unmatched_rows?: number; far_rows?: number; far_distance?: number };
  }
  type GroundSetSummary = { name: string; items: number };
  type GroundSetStored = Preview & GroundSetSummary;

  type Item = { id: string; [attribute: string]: string | number | number[] | undefined };
  type Items = { label: string | null; attributes: string[]; elements: Item[] };

  type Objective = { type: string; scale?: number; radius?: number; metric?: string; cap?: number };
  type Group = { items?: string[]; where?: Record<string, string>; limit?: number };
  type Matroid = { rank?: number } & (
    | { type: "uniform" }
    | { type: "partition"; by: string; limit?: number; limits?: Record<string, number> }
    | { type: "laminar"; groups: Group[] }
    | { type: "graphic"; from: string; to: string }
    | { type: "transversal"; slots: string[][] }
    | { type: "intersection"; of: Matroid[] }
  );

  interface JobRequest {
    dataset: string;
    ground_set: string;
    objective: Objective;
    matroid: Matroid;
    privacy?: Partial<Amount>;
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
  }

  interface Rehearsal {
    random_value: number;
    greedy_value: number;
    runs: number;
    agents: number | null;
    target: number;
    points: { epsilon: number; mean: number; deviation: number; low: number; high: number }[];
    recommended_epsilon: number | null;
  }

  interface Job {
    id: string;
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
    selected?: string[];
    rehearsal?: Rehearsal;
    error?: { code: string; detail: string };
  }

  interface Lists {
    datasets: Dataset;
    ground_sets: GroundSetSummary;
    jobs: Job;
    tokens: Token;
    entries: LedgerEntry;
  }
}
