// Run by scripts/bench: node benches/run.js WEARLINE PYTHON WORK-FOLDER SITE [PART]

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { dirname, join } from "node:path";
import { brotliCompressSync, crc32 } from "node:zlib";
import { clickStep, openInFull, serve, settled, time, timeUpload, workerMemory } from "./page.js";

const [wearline, python, folder, site, only = ""] = process.argv.slice(2);
const browser = await serve(site);

/** @type {(command: string, ...words: string[]) => string} */
const run = (command, ...words) => execFileSync(command, words, { encoding: "utf8", maxBuffer: 1e9, stdio: ["ignore", "pipe", "ignore"] });

/** @type {(work: string, figure: string) => void} */
const report = (work, figure) => console.log(`| ${work} | ${figure} |`);

/** @type {(milliseconds: number) => string} */
const shown = (milliseconds) => (milliseconds < 1000 ? `${milliseconds.toPrecision(milliseconds < 100 ? 2 : 3)} ms` : `${(milliseconds / 1000).toFixed(1)} s`);

/** @type {(count: number, measure: (round: number) => Promise<number>) => Promise<number>} */
async function median(count, measure) {
  const figures = [];
  for (let round = 0; round < count; round++) figures.push(await measure(round));
  return figures.sort((a, b) => a - b)[count >> 1];
}

/** Simulates a file once, and returns its path. @type {(name: string, model: string, values: string, layout: string) => string} */
function simulated(name, model, values, layout) {
  const path = join(folder, `${name}.csv`);
  const held = values.split(" ").flatMap((value) => ["--fix", value]);
  if (!existsSync(path)) writeFileSync(path, run(wearline, "simulate", "--model", model, ...held, ...layout.split(" ")));
  return path;
}

/** The first sample at another size, with its codes in everyday words so that nothing is asked. @type {(units: number, orders: number) => string[]} */
function workOrders(units, orders) {
  const own = join(folder, `export-${orders}`);
  const paths = ["work-orders.csv", "equipment.csv"].map((name) => join(own, name));
  if (!existsSync(paths[1])) {
    mkdirSync(own, { recursive: true });
    run(join(dirname(wearline), "examples", "export"), own, String(units), String(orders));
    writeFileSync(paths[0], readFileSync(paths[0], "utf8").replaceAll(";PM01;", ";CM;").replace(/;PM0[26];/g, ";PM;"));
  }
  return paths;
}

/** Weibull lives that depend on a maker and a load, each known only between two looks. @type {(rows: number) => string} */
function lives(rows) {
  const path = join(folder, `lives-${rows}.csv`);
  if (existsSync(path)) return path;
  let state = 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const row = () => {
    const [maker, load, gap] = [uniform() < 0.5 ? "Acme" : "Borel", uniform(), 100 + 200 * uniform()];
    const life = 1000 * Math.exp(0.4 * Number(maker === "Borel") - 0.5 * load) * Math.sqrt(-Math.log(uniform()));
    const looks = Math.min(Math.floor(life / gap), 8);
    return `${(looks * gap).toFixed(2)},${looks < 8 ? ((looks + 1) * gap).toFixed(2) : ""},${maker},${load.toFixed(3)}`;
  };
  writeFileSync(path, ["lower,upper,maker,load", ...Array.from({ length: rows }, row), ""].join("\n"));
  return path;
}

/** A study file of a table with these settings. It opens on Data, so that no Summary is worked out before the step that is timed. @type {(path: string, settings: object) => string} */
function study(path, settings) {
  const [data, saved] = [readFileSync(path), join(folder, "study.wearline")];
  writeFileSync(saved, JSON.stringify({ format: "wearline-study", version: 1, name: "bench.csv", settings: { ...settings, in_review: true }, crc32: crc32(data), data: data.toString("base64") }));
  return saved;
}

/** @type {(name: string, found: number, best: number) => void} */
function agree(name, found, best) {
  if (!(Math.abs(found - best) < 0.01)) throw new Error(`${name} reached a log-likelihood of ${found}, and the command ${best}`);
}

/** @type {(page: import("./page.js").Page) => Promise<number>} */
async function logLikelihood(page) {
  const text = (await page.getByText(/^Log-likelihood [−\d]/).first().textContent()) ?? "";
  return Number(text.match(/[−\d][\d,]*\.\d+/)?.[0].replace("−", "-").replaceAll(",", ""));
}

/** The command's time, reading included, and its log-likelihood. @type {(path: string, model: string, ...flags: string[]) => Promise<[number, number]>} */
async function native(path, model, ...flags) {
  let found = NaN;
  const elapsed = await median(3, async () => {
    const start = performance.now();
    found = JSON.parse(run(wearline, "fit", path, "--model", model, "--interval", "wald", "--json", ...flags)).log_likelihood;
    return performance.now() - start;
  });
  return [elapsed, found];
}

/** From the click on Models to the fit on screen, in a page that has just read the file. */
async function eventFit(/** @type {string} */ path, /** @type {string} */ model, rounds = 3) {
  const [command, best] = await native(path, model);
  const page = await median(rounds, async () => {
    const page = await browser.open();
    await timeUpload(page, study(path, { events: { model, interval: "wald" } }));
    const elapsed = await time(page, () => clickStep(page, "Models"), ".caption", /Log-likelihood/);
    agree("the page", await logLikelihood(page), best);
    return elapsed;
  });
  return { page, command, best };
}

/** @type {(best: number, command: string, ...words: string[]) => number} */
function peer(best, command, ...words) {
  const printed = run(command, ...words);
  agree(words[0], Number(printed.match(/log_likelihood (\S+)/)?.[1]), best);
  return 1000 * Number(printed.match(/seconds (\S+)/)?.[1]);
}

/** A new bound that the estimate does not touch makes the page fit afresh. @type {(page: import("./page.js").Page, bound: string) => Promise<number>} */
async function refit(page, bound) {
  const box = page.getByRole("textbox", { name: bound });
  return median(5, async (round) => {
    await settled(page);
    await box.fill(String(1000 + round));
    return time(page, () => box.press("Enter"), "main[aria-busy=false] h1");
  });
}

/** The median time for a slider's move to show. @type {(page: import("./page.js").Page, label: string) => Promise<number>} */
async function slider(page, label) {
  return median(15, async (round) => {
    await settled(page);
    return time(page, () => page.getByRole("slider", { name: label }).fill(String(27 + 3 * round)), ".findings");
  });
}

/**
 * Times a long job three times each way. Moving the pointer takes a core from the workers, so it has a run of its own.
 * @param {string} work
 * @param {(cores: number) => Promise<{ page: import("./page.js").Page, start: () => Promise<unknown> }>} prepare
 */
async function onOneWorkerAndTwo(work, prepare) {
  const [tables, tasks] = [new Set(), [0]];
  const measure = async (/** @type {number} */ cores, moves = 0) => {
    const { page, start } = await prepare(cores);
    await settled(page);
    const lengths = await page.evaluateHandle(() => {
      const lengths = [0];
      new PerformanceObserver((list) => lengths.push(...list.getEntries().map((entry) => entry.duration))).observe({ type: "longtask" });
      return lengths;
    });
    const timing = time(page, start, "main[aria-busy=false] h1");
    if (moves > 0) await page.getByText("Refining").waitFor();
    for (let move = 0; move < moves; move++) await page.locator("canvas").first().hover({ position: { x: 100 + 40 * move, y: 100 } });
    const elapsed = await timing;
    tables.add((await page.locator("table").allTextContents()).join());
    tasks.push(...(await lengths.jsonValue()));
    return elapsed;
  };
  const [one, two] = [await median(3, () => measure(1)), await median(3, () => measure(2))];
  await measure(2, 10);
  if (tables.size > 1) throw new Error("one worker and two gave different results");
  const longest = Math.max(...tasks);
  report(`${work}, on one worker and on two`, `${shown(one)} and ${shown(two)}: ${(one / two).toFixed(2)} times, same results; longest main-thread task ${longest ? shown(longest) : "under 50 ms"}`);
}

const WEIBULL = "alpha=1e-6 beta=2.5 rho_cm=0.4";
/** @type {(events: number) => string} */
const repairs = (events) => simulated(`arainf-${events}`, "weibull cm=arainf", WEIBULL, `--units ${events / 20} --horizon 2270`);
/** @type {(events: number) => string} */
const withPm = (events) => simulated(`pm-${events}`, "weibull cm=ara1 pm=arainf", `${WEIBULL} rho_pm=0.7`, `--units ${events / 20} --horizon 1920 --period 300`);

/** @type {Record<string, () => Promise<void>>} */
const parts = {
  async peers() {
    const fit = await eventFit(repairs(1e5), "weibull cm=arainf");
    const surpyval = peer(fit.best, python, "benches/time_surpyval.py", repairs(1e5), "weibull cm=arainf");
    report("`weibull cm=arainf`, 100,000 events", `page ${shown(fit.page)}, command ${shown(fit.command)}, SurPyval ${shown(surpyval)}: ${(surpyval / fit.page).toFixed(0)} times`);
    const frail = simulated("unlike", "weibull units=unlike", "alpha=1e-6 beta=2.2 unit_variance=0.4", "--units 5000 --horizon 2040");
    const unlike = await eventFit(frail, "weibull units=unlike");
    const gamma = peer(unlike.best, python, "benches/time_surpyval.py", frail, "weibull units=unlike");
    report("`weibull units=unlike`, 100,000 events", `page ${shown(unlike.page)}, command ${shown(unlike.command)}, SurPyval ${shown(gamma)}: ${(gamma / unlike.page).toFixed(0)} times`);
    const both = await eventFit(withPm(1e5), "weibull cm=ara1 pm=arainf");
    report("`weibull cm=ara1 pm=arainf`, 100,000 events", `page ${shown(both.page)}, command ${shown(both.command)}: ${(both.page / fit.page).toFixed(2)} times the row above`);
    const [small, large] = [await eventFit(repairs(1e4), "weibull cm=arainf"), await eventFit(repairs(1e6), "weibull cm=arainf", 1)];
    report("The first fit on 10,000 and on a million events", `${shown(small.page)} and ${shown(large.page)}: steps of ${(fit.page / small.page).toFixed(1)} and ${(large.page / fit.page).toFixed(1)}`);
  },

  async exports() {
    for (const [units, orders] of [[1e4, 1e5], [1e5, 1e6]]) {
      const paths = workOrders(units, orders);
      let [read, memory] = [0, 0];
      const whole = await median(3, async () => {
        const page = await browser.open();
        read = await time(page, () => page.locator("input[type=file]").setInputFiles(paths), ".confirm", /gives/);
        memory = await workerMemory(page);
        const indicators = await time(page, () => page.getByRole("button", { name: "Looks right" }).click(), ".brief", /A failure every/);
        return read + indicators;
      });
      report(`An export of ${orders.toLocaleString("en")} orders and a register of ${units.toLocaleString("en")} units, from drop to the first card of the Summary`, `${shown(whole)}, of which ${shown(read)} to the Data step; ${memory.toFixed(0)} MB`);
    }
  },

  async markov() {
    const [path, link] = ["samples/gears.csv", { source: "wear", target: "crack" }];
    const [command, best] = await native(path, "markov wear=tolerance crack=no-tolerance link=wear:crack");
    const page = await browser.open();
    await timeUpload(page, study(path, { inspections: { link, inspected: false, interval: "wald", compare_links: false } }));
    await openInFull(page, "Models");
    await page.getByRole("heading", { name: "Hold or bound parameters" }).click();
    const fit = await refit(page, "c: at most");
    agree("the page", await logLikelihood(page), best);
    const msm = peer(best, "Rscript", "benches/time_msm.R", path);
    report("Linked Markov fit, 1,500 parts", `page ${shown(fit)}, command ${shown(command)}, msm ${shown(msm)}: ${(msm / fit).toFixed(0)} times`);
    await clickStep(page, "Plan");
    report("Inspection period slider", shown(await slider(page, "Inspection period")));
  },

  async grades() {
    const model = "markov state=grades covariates=load,duty";
    const values = "state.01=0.1 state.12=0.13 state.23=0.17 state.34=0.11 coef:load=0.6 coef:duty=-0.4";
    const path = simulated("grades", model, values, "--units 5000 --horizon 12 --period 3");
    const [command, best] = await native(path, model);
    const page = await browser.open();
    await timeUpload(page, study(path, { inspections: { interval: "wald", grades: { covariates: ["load", "duty"] } } }));
    await openInFull(page, "Models");
    await page.getByRole("heading", { name: "Hold or bound parameters" }).click();
    const fit = await refit(page, "state.01: at most");
    agree("the page", await logLikelihood(page), best);
    const msm = peer(best, "Rscript", "benches/time_msm_grades.R", path);
    report("5,000 parts with five looks, five grades and two covariates", `page ${shown(fit)}, command ${shown(command)}, msm ${shown(msm)}: ${(msm / fit).toFixed(0)} times`);
    await clickStep(page, "Plan");
    report("Their inspection period slider", shown(await slider(page, "Inspection period")));
    for (const [form, label] of [["pf-interval", "Inspection period"], ["failure-finding", "Test period"], ["mechanisms", "Inspection period"]]) {
      const page = await browser.open(`#/inspection-what-if?${encodeURIComponent(JSON.stringify({ form }))}`);
      await page.getByRole("slider", { name: label }).waitFor();
      report(`The period slider of the what-if \`${form}\``, shown(await slider(page, label)));
    }
  },

  async lifetimes() {
    const model = "weibull covariates=maker,load";
    const fit = async (/** @type {number} */ rows, /** @type {number} */ rounds) => {
      const path = lives(rows);
      const [command, best] = await native(path, model);
      const elapsed = await median(rounds, async () => {
        const page = await browser.open();
        await timeUpload(page, study(path, { lifetimes: { model, interval: "wald" } }));
        await settled(page);
        const elapsed = await time(page, () => clickStep(page, "Models"), ".caption", /Log-likelihood/);
        agree("the page", await logLikelihood(page), best);
        return elapsed;
      });
      return { elapsed, command, best };
    };
    const [small, large] = [await fit(1e5, 3), await fit(1e6, 1)];
    const survreg = await median(3, async () => peer(small.best, "Rscript", "benches/time_survreg.R", lives(1e5)));
    report("Weibull regression on 100,000 interval-censored rows", `page ${shown(small.elapsed)}, command ${shown(small.command)}, survreg ${shown(survreg)}`);
    report("The same on a million rows", `page ${shown(large.elapsed)}: ${(large.elapsed / small.elapsed).toFixed(1)} times`);
  },

  async summaries() {
    const page = await browser.open("#/");
    const samples = await page.locator(".cards button b").allTextContents();
    for (const question of samples.filter((question) => !question.includes("export"))) {
      const page = await browser.open("#/");
      await page.getByRole("button", { name: question }).waitFor();
      report(`From a click on "${question}" to its whole Summary`, shown(await time(page, () => page.getByRole("button", { name: question }).click(), "main[aria-busy=false] .brief")));
    }
    const review = await browser.open("#/");
    await review.getByRole("button", { name: /raw work-order export/ }).click();
    for (const [code, label] of [["PM01", "Failure (CM)"], ["PM02", "Preventive (PM)"]]) {
      await review.getByRole("combobox", { name: code }).selectOption({ label });
      await settled(review);
    }
    await review.getByRole("button", { name: "Leave out the other codes" }).click();
    await settled(review);
    report(`From "Looks right" on the export to its whole Summary`, shown(await time(review, () => review.getByRole("button", { name: "Looks right" }).click(), "main[aria-busy=false] .brief")));
  },

  async logs() {
    const oneUnit = (/** @type {number} */ events) => simulated(`long-${events}`, "weibull cm=arainf pm=arainf", `${WEIBULL} rho_pm=0.7`, `--units 1 --horizon ${110 * events} --period 300`);
    const logs = {
      "An export of 5,000 orders on 150 unlike units, with five components": workOrders(150, 5000),
      "10,000 events on 500 units": [withPm(1e4)],
      "100,000 events on 5,000 units": [withPm(1e5)],
      "A million events on 50,000 units": [withPm(1e6)],
      "10,000 events on one unit": [oneUnit(1e4)],
      "100,000 events on one unit": [oneUnit(1e5)],
    };
    for (const [name, paths] of Object.entries(logs)) {
      const page = await browser.open("#/");
      let start = performance.now();
      const until = async (/** @type {string} */ selector) => {
        await page.locator(selector).first().waitFor();
        return shown(performance.now() - start);
      };
      await page.locator("input[type=file]").setInputFiles(paths);
      await until(".confirm, .brief");
      if (await page.locator(".confirm").count()) {
        const read = performance.now() - start;
        await settled(page);
        await page.getByRole("button", { name: "Looks right" }).click();
        start = performance.now() - read;
      }
      const times = [await until(".brief"), await until(".brief:has-text('Do a PM'), main[aria-busy=false] .brief"), await until("main[aria-busy=false] .brief")];
      report(`${name}: first cards, advice, whole Summary`, `${times.join(", ")}; ${(await workerMemory(page)).toFixed(0)} MB`);
    }
  },

  async steps() {
    const ranked = await median(3, async () => {
      const page = await browser.open();
      return (await timeUpload(page, study(withPm(1e4), {}))) + (await time(page, () => clickStep(page, "Models"), "h2", /Ranking/));
    });
    report("10,000 events, from drop to ranked models", shown(ranked));
    let page = await browser.open();
    const read = await time(page, () => page.locator("input[type=file]").setInputFiles(repairs(1e6)), "header .study");
    await clickStep(page, "Trend");
    await settled(page);
    report("A million rows, from drop to read; memory once the trend is shown", `${shown(read)}, ${(await workerMemory(page)).toFixed(0)} MB`);

    page = await browser.open();
    await timeUpload(page, study("samples/pumps.csv", {}));
    await clickStep(page, "Plan");
    report("PM period slider, on the pumps sample", shown(await slider(page, "PM period")));
    await clickStep(page, "Forecast");
    report("Forecast horizon slider, to its first draft", shown(await slider(page, "Horizon")));

    page = await browser.open();
    const races = simulated("races", "weibull cm=ara1 pm=ara1 risks=ipra", `${WEIBULL} rho_pm=0.7 q=0.5`, "--units 22 --horizon 1000");
    await timeUpload(page, study(races, { risks: { view: "models" } }));
    report("Competing-risks shortlist, 300 maintenances", shown(await time(page, () => clickStep(page, "PM and failures"), "h2", /Ranking/)));

    page = await browser.open();
    await timeUpload(page, study(simulated("lives", "gamma", "shape=3 scale=100", "--units 50 --horizon 1e9"), { lifetimes: { model: "weibull" } }));
    await settled(page);
    await openInFull(page, "Checks");
    await page.getByRole("heading", { name: "Simulation settings" }).click();
    const seed = page.getByRole("textbox", { name: "Seed" });
    const battery = await median(3, async (round) => {
      await settled(page);
      await seed.fill(String(round + 1));
      return time(page, () => seed.press("Enter"), "main[aria-busy=false] h1");
    });
    report("Weibull battery, 50 lifetimes, 2,000 draws", shown(battery));
  },

  async bathtubs() {
    const path = simulated("bathtub", "three-period cm=ara1 pm=ara1 shared", "lambda=0.001 alpha_j=2e-8 beta_j=3 alpha_v=4e-9 beta_v=3 t_j=500 t_v=1500 rho=0.5", "--units 46 --horizon 4500 --period 1000");
    const hazards = ["hjorth", "haupt-schabe", "additive-weibull", "reduced-additive-weibull", "xie-tang-goh", "two-section", "three-section", "three-period", "idee"];
    for (const effects of ["early=aia cm=ara1 pm=arainf", "early=btbp cm=bp pm=bp"]) {
      const times = [];
      for (const hazard of hazards) {
        const page = await browser.open();
        await timeUpload(page, study(path, { events: { model: `${hazard} ${effects}`, interval: "wald" } }));
        times.push({ hazard, elapsed: await time(page, () => clickStep(page, "Models"), ".caption", /Log-likelihood/) });
      }
      times.sort((a, b) => b.elapsed - a.elapsed);
      report(`Bathtubs with \`${effects}\`, 1,000 events`, `median ${shown(times[4].elapsed)}; slowest ${times.slice(0, 3).map(({ hazard, elapsed }) => `\`${hazard}\` ${shown(elapsed)}`).join(", ")}`);
    }
  },

  async hidden() {
    const drift = "lambda=1 q=0.5 factor_better=0.999 factor_worse=1.001 p_effective=0.5";
    for (const [model, values] of [["weibull cm=bp", "alpha=0.28 beta=2.5 p_cm=0.5"], ["exponential risks=proportional drift=hidden", drift]]) {
      const paths = [5000, 50_000].map((horizon) => simulated(`${model.split("=").pop()}-${horizon}`, model, values, `--units 1 --horizon ${horizon}`));
      const truth = values.split(" ").flatMap((value) => ["--fix", value]);
      const [, least] = await native(paths[1], model, ...truth);
      // With the level alone free, the search takes few steps at any size.
      for (const held of [truth.slice(2), []]) {
        const [[short], [long, found]] = [await native(paths[0], model, ...held), await native(paths[1], model, ...held)];
        if (!(found >= least)) throw new Error(`${model} reached a log-likelihood of ${found}, below the truth's ${least}`);
        report(`\`${model}\`, one unit of 5,000 and of 50,000 events, ${held.length ? "level alone" : "whole fit"}`, `command ${shown(short)} and ${shown(long)}: ${(long / short).toFixed(1)} times`);
      }
    }
  },

  async workers() {
    await onOneWorkerAndTwo("Estimator study", async (cores) => {
      const page = await browser.open(`#/lab?${encodeURIComponent('{"draws": 400}')}`, cores);
      await page.getByText("Estimates beside the truth").waitFor();
      return { page, start: () => page.getByRole("button", { name: "Estimators" }).click() };
    });
    await onOneWorkerAndTwo("Bootstrap intervals of a fit to 20,000 events", async (cores) => {
      const page = await browser.open("", cores);
      await timeUpload(page, study(withPm(2e4), { events: { model: "weibull cm=ara1 pm=arainf" } }));
      await openInFull(page, "Models");
      await page.getByRole("heading", { name: "Ranking", exact: true }).waitFor();
      return { page, start: () => page.getByRole("combobox", { name: "Intervals" }).selectOption({ label: "Bootstrap" }) };
    });
    await onOneWorkerAndTwo("Bootstrap check of a fit to 20,000 events", async (cores) => {
      const page = await browser.open("", cores);
      await timeUpload(page, study(withPm(2e4), { events: { model: "weibull cm=ara1 pm=arainf" } }));
      return { page, start: () => clickStep(page, "Checks") };
    });
  },

  async size() {
    const names = readdirSync(site, { recursive: true, encoding: "utf8" }).filter((name) => statSync(join(site, name)).isFile());
    const sizes = names.map((name) => ({ name, bytes: brotliCompressSync(readFileSync(join(site, name))).length }));
    const total = (/** @type {typeof sizes} */ files) => files.reduce((sum, { bytes }) => sum + bytes, 0);
    const atStart = sizes.filter(({ name }) => !/^(worker|manual|offline)/.test(name));
    report("With Brotli: to the start screen, and the whole site", `${(total(atStart) / 1e3).toFixed(0)} kB and ${(total(sizes) / 1e6).toFixed(2)} MB`);
  },
};

console.log(`${cpus().length} cores of ${cpus()[0].model}, Chromium ${browser.version}\n\n| Work | Measured |\n|---|---|`);
try {
  for (const [name, part] of Object.entries(parts)) if (name.match(only)) await part();
} finally {
  await browser.close();
}
