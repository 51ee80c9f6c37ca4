// The oldest browsers that the scripts must run in. `base.html`, `too-old.js` and the farmers' guides name them too.
const compat = require("eslint-plugin-compat");
const es = require("eslint-plugin-es-x");

const browsers = ["ios_saf 15.4", "safari 15.4", "chrome 98", "firefox 98"];
// Reminders are offered only where these exist.
const polyfills = ["Notification", "PushManager"];
const upTo2022 = es.configs["flat/restrict-to-es2022"];
// Helpers of iterators share their names with those of arrays, and the oldest browsers have `findLast`.
const allowed = Object.keys(upTo2022.rules).filter((rule) => /iterator-prototype|findlast/.test(rule));

module.exports = [
  compat.configs["flat/recommended"],
  upTo2022,
  {
    settings: { browsers, polyfills, "es-x": { aggressive: true } },
    rules: {
      ...Object.fromEntries(allowed.map((rule) => [rule, "off"])),
      "es-x/no-regexp-lookbehind-assertions": "error",
      "es-x/no-class-static-block": "error",
      "no-restricted-syntax": [
        "error",
        { selector: "NewExpression[callee.name=FormData][arguments.length=2]", message: "Needs Safari 16.4." },
        { selector: "MemberExpression[property.name=/^(requestSubmit|checkVisibility|showPicker)$/]", message: "Needs Safari 16." },
        { selector: "MemberExpression[object.name=AbortSignal]", message: "Needs Safari 16." },
      ],
    },
  },
];
