import js from "@eslint/js";
import globals from "globals";

export default [
    js.configs.recommended,
    {
        rules: {
            eqeqeq: ["error", "smart"],
            "no-eval": "error",
            "no-var": "error",
            "prefer-const": "error",
            "no-restricted-properties": [
                "error",
                ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
                    property,
                    message: "Users' text must stay text: build elements, and set textContent.",
                })),
            ],
        },
    },
    { files: ["daemon/web/**"], languageOptions: { globals: { ...globals.browser, L: "readonly" } } },
    { files: ["scripts/**", "tests/generated/**"], languageOptions: { globals: globals.node } },
];
