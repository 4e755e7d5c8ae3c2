// The main job, through a client whose types openapi-typescript generates from the contract. Those types make
// every field that has a default a required one, so the daemon must accept each default that the contract states.
import assert from "node:assert/strict";
import createClient from "openapi-fetch";

/** @type {import("openapi-fetch").Client<import("./contract.js").paths>} */
const client = createClient({
    baseUrl: process.env.HUSHPICK_URL,
    headers: { Authorization: `Bearer ${process.env.HUSHPICK_TOKEN}` },
});

/**
 * @template T
 * @param {Promise<{data?: T, error?: unknown}>} request
 */
async function answerTo(request) {
    const { data, error } = await request;
    assert(data, JSON.stringify(error));
    return data;
}

/** @param {string} text */
const asFile = (text) => ({ body: text, bodySerializer: () => text });
const pickups = { params: { path: { name: "pickups" } } };

await answerTo(
    client.PUT("/v1/datasets/{name}", {
        ...pickups,
        body: {
            kind: "points",
            budget: { epsilon: 50, delta: 0 },
            public: false,
            neighbours: "add-remove",
            min_epsilon: 0.01,
            max_value: 1,
            monotone: false,
            budget_per: "dataset",
            figures: false,
        },
    }),
);
const riders = Array.from({ length: 500 }, (_, rider) => `${40.7 + rider / 1e6},-74.0`);
await answerTo(client.POST("/v1/datasets/{name}/agents", { ...pickups, ...asFile(`lat,lon\n${riders.join("\n")}`) }));
await answerTo(
    client.PUT("/v1/groundsets/{name}", {
        params: { path: { name: "sites" } },
        ...asFile("id,lat,lon\nfar,40.75,-73.95\nnear,40.7,-74.0\n"),
    }),
);

const waiting = { params: { query: { wait: 60 } } };
const subject = { dataset: "pickups", ground_set: "sites" };
const privacy = { epsilon: 10, delta: 0 };
const question = /** @type {const} */ ({
    objective: { type: "facility", scale: 2000 },
    matroid: { type: "uniform", rank: 1 },
    algorithm: "auto",
    calibration: "tight",
    eta: 0.2,
});
const job = await answerTo(client.POST("/v1/jobs", { ...waiting, body: { ...subject, ...question, privacy } }));
assert.deepEqual(job.selected, ["near"]);

const sketch = await answerTo(client.POST("/v1/sketches", { ...waiting, body: { ...subject, privacy } }));
const plan = await answerTo(client.POST("/v1/previews", { body: { ...subject, ...question, sketch: sketch.id } }));
assert.deepEqual(plan.selected, ["near"]);

await answerTo(client.POST("/v1/tokens", { body: { name: "second", role: "owner", access: "full" } }));
console.log("The generated client ran the main job.");
