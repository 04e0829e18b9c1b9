// Runs the tests in real VS Code. Each group of files shares a session.

const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { withSession } = require("./session.js");

async function runTest(code, name, body) {
  let outcome = "ok";
  try {
    await body(code);
  } catch (error) {
    outcome = "FAILED";
    const picture = path.join(os.tmpdir(), `offside-${name.replace(/\W+/g, "-")}.png`);
    await code.page.screenshot({ path: picture });
    console.log(`${error.stack}\nThe screen is in ${picture}`);
  }
  console.log(`${outcome} ${name}`);
  fs.appendFileSync(process.env.OFFSIDE_TALLY, `${outcome} ${name}\n`);
  await code.reset();
}

async function main() {
  for (const parts of [["./editing.js", "./preview.js", "./commands.js"], ["./guest.js"], ["./yesod.js"]]) {
    const suites = parts.map((part) => require(part));
    const all = suites.flatMap((suite) => Object.entries(suite.tests));
    const tests = all.filter(([name]) => name.includes(process.env.OFFSIDE_FILTER));
    if (tests.length === 0) continue;
    const options = Object.assign({}, ...suites.map((suite) => suite.options?.()));
    await withSession(options, async (code) => {
      for (const [name, body] of tests) await runTest(code, name, body);
    });
  }
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
