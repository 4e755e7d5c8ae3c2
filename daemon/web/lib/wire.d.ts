// The contract's schemas, which scripts/lint generates, and what they leave unsaid.

import type * as Contract from "../../../build/generated/wire.js";

export * from "../../../build/generated/wire.js";
export as namespace Wire;

type Balance = Required<Pick<Contract.Dataset, "budget" | "spent" | "remaining" | "available">>;
export type PrivateDataset = Contract.Dataset & Balance & { public: false };
export type Dataset = PrivateDataset | (Contract.Dataset & { public: true });

export type FileAnswer = Contract.Upload | Contract.GroundSetStored;

/** By the member of an answer that holds a page of them. */
export interface Lists {
  datasets: Dataset;
  ground_sets: Contract.GroundSetSummary;
  networks: Contract.Network;
  jobs: Contract.Job;
  sketches: Contract.Job;
  uploads: Contract.StoredUpload;
  tokens: Contract.Token;
  entries: Contract.LedgerEntry;
}
