import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { browserSuite, checkLayout, markup, scratch, umpc, withPage } from "./harness.mjs";
import {
  assertShows,
  chartIds,
  checkDownload,
  numberIn,
  readAxis,
  readCsv,
  readJson,
  readMarks,
  readTable,
} from "./reading.mjs";

const phases = ["sharing", "computing", "noise", "aggregation"];
const rows = (count) => `data.synthetic.rows=${count}`;

function run(sets, { scenario = "quickstart", flags = [] } = {}) {
  const folder = scratch();
  umpc(["run", scenario, "--out", folder, ...flags, ...sets.flatMap((each) => ["--set", each])]);
  return {
    folder,
    file: path.join(folder, "report.html"),
    result: readJson(folder, "result.json"),
  };
}

let usualRun;
const usual = () => (usualRun ??= run([rows(300)]));

async function headline(page, key) {
  return page.locator(`#headline-${key} dd`).allTextContents();
}

async function bar(page, figure, start) {
  const bars = await readMarks(page, `#${figure} .bar path`);
  return bars.find((each) => each.description.startsWith(start));
}

/** Towns in a row from west to east, of which the last has no coordinates. */
function townsFile(firstName) {
  const towns = [
    [firstName, 38.7, -9.1],
    ["Madrid", 40.4, -3.7],
    ["Paris", 48.9, 2.4],
    ["Vienna", 48.2, 16.4],
    ["Nowhere"],
  ];
  const nodes = towns.map(
    ([label, latitude, longitude], id) =>
      `node [ id ${id} label "${label}" ${latitude ? `Latitude ${latitude} Longitude ${longitude}` : ""} ]`,
  );
  const edges = towns.slice(1).map((_, id) => `edge [ source ${id} target ${id + 1} ]`);
  return `graph [\n${[...nodes, ...edges].join("\n")}\n]\n`;
}

browserSuite("a run's report", () => {
  it("shows the result's figures", () =>
    withPage(usual().file, async (page) => {
      const { result } = usual();
      const pairs = {
        estimate: [result.estimate, result.exact],
        error: [result.estimate - result.exact, Math.sqrt(result.paper.mse_bound)],
        seconds: [result.seconds, result.messages],
        epsilon: [result.privacy.epsilon, result.privacy.coalition_epsilon],
      };
      for (const [key, values] of Object.entries(pairs)) {
        (await headline(page, key)).forEach((text, at) => assertShows(text, values[at]));
      }
      assert.deepEqual((await headline(page, "bits")).map(numberIn), [
        result.bits,
        result.paper.bits,
      ]);
      assert.deepEqual((await headline(page, "rounds")).map(numberIn), [
        result.rounds,
        result.paper.rounds,
      ]);
      const table = await readTable(page, "phases");
      phases.forEach((phase, at) => {
        for (const key of ["rounds", "messages", "bits"])
          assert.equal(numberIn(table[at][key]), result.phases[phase][key]);
        assert.equal(numberIn(table[at]["by formula"]), result.paper.phases[phase].bits);
      });
      const steps = await readTable(page, "steps");
      assert.equal(steps.length, result.critical_path.segments.length);
      result.critical_path.segments.forEach((segment, at) =>
        assertShows(steps[at]["ends at"], segment.end),
      );
      await checkLayout(page, "run");
    }));

  it("leads with the statistic, its interval and both kinds of bits", () =>
    withPage(usual().file, async (page) => {
      const { result } = usual();
      assert.ok((await page.locator("header p").textContent()).startsWith(result.statistic));
      const [low, high] = (await headline(page, "interval"))[0].split(" to ");
      assertShows(low, result.interval.low);
      assertShows(high, result.interval.high);
      assert.deepEqual((await headline(page, "total-bits")).map(numberIn), [
        result.total.bits,
        result.offline.bits,
      ]);
    }));

  it("fits its counts at 1280 px in a wide font", () =>
    withPage(
      run([rows(4521)]).file,
      async (page) => {
        await page.evaluate(() => (document.body.style.fontFamily = "DejaVu Sans"));
        const hidden = await page
          .locator("#phases")
          .evaluate(({ parentElement: box }) => box.scrollWidth - box.clientWidth);
        assert.equal(hidden, 0);
      },
      { width: 1280, height: 720 },
    ));

  it("shows a set-up, handshakes and retransmissions as such", async () => {
    const sets = ["protocol.setup=dealer", "platform.transport=tls", "platform.loss=0.05"];
    const { file, result } = run([rows(30), ...sets]);
    await withPage(file, async (page) => {
      const axis = await readAxis(page, "critical-split", "x");
      const bars = await readMarks(page, "#critical-split .bar path");
      for (const cause of ["handshake", "retransmission"]) {
        const last = bars.findLast((each) => each.description.startsWith(cause));
        axis.assertAt(last.right, result.critical_path[cause]);
      }
      const [offline, total] = (await readTable(page, "phases")).slice(-2);
      assert.equal(numberIn(offline.rounds), result.offline.rounds);
      assertShows(total["ends at"], result.total.seconds);
      await checkLayout(page, "run-setup");
    });
  });

  it("shows who dropped out and which edges were lost", async () => {
    const { file, folder, result } = run([
      rows(120),
      "protocol.dropouts={tolerate: 0.2}",
      "platform.faults=[{fraction: 0.1, fails_at: {distribution: uniform, min: 0s, max: 50ms}}]",
    ]);
    await withPage(file, async (page) => {
      const dropped = await readTable(page, "dropped");
      assert.equal(dropped.length, 12);
      readCsv(folder, "dropouts.csv").forEach((party, at) =>
        assertShows(dropped[at]["failed at"], Number(party.failed_seconds)),
      );
      const lost = await readTable(page, "lost-edges");
      assert.equal(lost.length, result.edges - result.dropouts.edges_used);
      await checkLayout(page, "run-dropouts");
    });
  });

  it("says so where the estimate is undefined", async () => {
    const sets = [rows(20), "kernel=pearson", "privacy.epsilon=0.01"];
    let found = run(sets);
    for (let seed = 2; found.result.estimate !== null; seed++) found = run([...sets, `seed=${seed}`]);
    await withPage(found.file, async (page) => {
      assert.equal((await headline(page, "estimate"))[0], "undefined");
      assert.ok((await page.locator("#caution").textContent()).includes(found.result.caution));
    });
  });

  it("says under lean, and only then, what the paper's formulas were given", async () => {
    const remarks = (page) => page.getByText("lean gates, ring").count();
    await withPage(run([rows(30), "protocol.evaluation=lean"]).file, async (page) =>
      assert.equal(await remarks(page), 1),
    );
    await withPage(usual().file, async (page) => assert.equal(await remarks(page), 0));
  });

  it("draws each bar to the value that its axis gives", () =>
    withPage(usual().file, async (page) => {
      const { result, folder } = usual();
      const [time, bits, split, links] = await Promise.all(
        ["timeline", "bits", "critical-split", "links"].map((figure) =>
          readAxis(page, figure, "x"),
        ),
      );
      for (const phase of phases) {
        const lasting = await bar(page, "timeline", phase);
        time.assertAt(lasting.left, result.phases[phase].start);
        time.assertAt(lasting.right, result.phases[phase].end);
        bits.assertAt(
          (await bar(page, "bits", `${phase}, measured`)).right,
          result.phases[phase].bits,
        );
        bits.assertAt(
          (await bar(page, "bits", `${phase}, formula`)).right,
          result.paper.phases[phase].bits,
        );
      }
      for (const cause of ["latency", "transmission", "queueing", "computing"]) {
        split.assertAt(
          (await bar(page, "critical-split", `${cause} in aggregation`)).right,
          result.critical_path[cause],
        );
      }
      for (const link of readCsv(folder, "links.csv").slice(0, 10)) {
        links.assertAt((await bar(page, "links", `${link.name}:`)).right, Number(link.utilisation));
      }
    }));

  it("sums up parties.csv", () =>
    withPage(usual().file, async (page) => {
      const parties = readCsv(usual().folder, "parties.csv");
      const spread = await readTable(page, "spread");
      ["bits_sent", "bits_received", "operations", "finished_seconds"].forEach((column, at) => {
        const values = parties.map((party) => Number(party[column])).sort((a, b) => a - b);
        assertShows(spread[at].least, values[0]);
        assertShows(spread[at].median, (values[149] + values[150]) / 2);
        assertShows(spread[at].mean, values.reduce((a, b) => a + b) / 300);
        assertShows(spread[at].most, values[299]);
      });
      const [sent] = await readMarks(page, "#load .line0 path");
      const axis = await readAxis(page, "load", "y");
      axis.assertAt(sent.top, numberIn(spread[0].most));
      axis.assertAt(sent.bottom, numberIn(spread[0].least));
    }));

  it("marks on a star the hosts of the critical path", () =>
    withPage(usual().file, async (page) => {
      const ends = usual().result.critical_path.segments.flatMap(({ from, to }) => [from, to]);
      const expected = [...new Set(ends)].map((id) => (id === 300 ? "aggregator" : `party ${id}`));
      const marked = await readMarks(page, "#topology .critical line");
      assert.deepEqual(
        marked.map((each) => each.description.split(/,| \(/)[0]).sort(),
        expected.sort(),
      );
    }));

  it("saves every chart as SVG", () =>
    withPage(usual().file, async (page) => {
      const charts = await chartIds(page);
      assert.deepEqual(charts, [
        "timeline",
        "critical-split",
        "bits",
        "load",
        "topology",
        "links",
        "privacy",
      ]);
      for (const chart of charts) await checkDownload(page, chart);
    }));

  it("keeps markup in names, categories and node labels as text", async () => {
    const records = Array.from(
      { length: 24 },
      (_, at) => `${["A", markup, "-C", "__proto__"][at % 4]},${at % 3 ? "x" : markup}`,
    );
    const input = scratch({
      "towns.gml": townsFile(markup),
      "records.csv": `clinic,${markup}\n${records.join("\n")}\n`,
      "markup.yaml": JSON.stringify({
        name: `${markup}<!--`,
        data: {
          file: "records.csv",
          party: "clinic",
          columns: [{ name: markup, type: "category" }],
        },
        kernel: "duplicate",
        platform: { file: "towns.gml", backbone_bandwidth: "1Mbps" },
      }),
    });
    await withPage(run([], { scenario: path.join(input, "markup.yaml") }).file, async (page) => {
      assert.equal(await page.locator("h1").textContent(), `${markup}<!--`);
      assert.ok((await page.title()).startsWith(markup));
      const parties = await page.locator("#load .role-axis-label text").allTextContents();
      for (const name of [markup, "-C", "__proto__"]) assert.ok(parties.includes(name), name);
      assert.ok((await page.locator("#topology text").allTextContents()).includes(markup));
      await checkDownload(page, "topology");
      await checkLayout(page, "run-markup");
    });
  });

  it("puts sites at their coordinates", async () => {
    const towns = path.join(scratch({ "towns.gml": townsFile("Lisbon") }), "towns.gml");
    await withPage(run([rows(50), `platform.file=${towns}`]).file, async (page) => {
      const sites = await readMarks(page, "#topology .node path");
      const [east, north] = await Promise.all(
        ["x", "y"].map((axis) => readAxis(page, "topology", axis)),
      );
      const paris = sites.find((site) => site.description === "Paris: 10 parties");
      east.assertAt(paris.x, 2.4);
      north.assertAt(paris.y, 48.9);
      assert.equal(sites.length, 5);
    });
  });

  it("draws a ring as a circle, the same each time", async () => {
    const { file } = run([rows(120), "platform={topology: ring, routers: 24}"]);
    const drawings = [];
    for (const name of ["run-ring", null]) {
      await withPage(file, async (page) => {
        drawings.push(await readMarks(page, "#topology .node path"));
        if (name) await checkLayout(page, name);
      });
    }
    assert.deepEqual(drawings[0], drawings[1]);
    const middle = (axis) => drawings[0].reduce((total, site) => total + site[axis], 0) / 24;
    const radii = drawings[0].map((site) => Math.hypot(site.x - middle("x"), site.y - middle("y")));
    assert.ok(Math.min(...radii) > 0.9 * Math.max(...radii), `radii ${radii}`);
  });

  it("draws only the busiest part of a large network, and says so", () =>
    withPage(
      run([rows(300), "platform={topology: scale-free, routers: 1500}"]).file,
      async (page) => {
        assert.match(
          await page.locator("#topology p").textContent(),
          /1,500 sites.*Only the busiest/,
        );
        assert.ok((await page.locator("#topology .critical line").count()) > 0);
        await checkLayout(page, "run-large-network");
      },
    ));

  it("has no costs for an ideal run, and shows its warnings", () => {
    const input = scratch({ "ages.csv": "age\n20\n31\n47\n52\n66\n" });
    const sets = [
      `data={file: ${path.join(input, "ages.csv")}, columns: [{name: age}]}`,
      "data.synthetic=null",
      "kernel=gini",
    ];
    const { file, result } = run(sets, { flags: ["--ideal"] });
    return withPage(file, async (page) => {
      assert.deepEqual(await chartIds(page), ["privacy"]);
      assert.ok(result.warnings.length > 0);
      assert.deepEqual(await page.locator("#warnings li").allTextContents(), result.warnings);
      await checkLayout(page, "run-ideal");
    });
  });

  it("sets a baseline's bits beside the paper's total", () => {
    const { file, result } = run([rows(200), "protocol={name: bell, bins: 16}"]);
    return withPage(file, async (page) => {
      const axis = await readAxis(page, "bits", "x");
      axis.assertAt((await bar(page, "bits", "online, measured")).right, result.bits);
      axis.assertAt((await bar(page, "bits", "online, formula")).right, result.paper.bits);
      await checkLayout(page, "run-baseline");
    });
  });

  it("says so where the paper has no formula", () => {
    const { file, result } = run([rows(200), "protocol={name: ghazi-interactive, bins: 16}"]);
    return withPage(file, async (page) => {
      const axis = await readAxis(page, "bits", "x");
      axis.assertAt((await bar(page, "bits", "online, measured")).right, result.bits);
      assert.match(await page.locator("body").innerText(), /gives no formula/);
      await checkLayout(page, "run-no-formula");
    });
  });

  it("shows a played-out coalition beside the threat model's", () => {
    const { file, result } = run([rows(12), "threat.corrupt=0.5"]);
    return withPage(file, async (page) => {
      const shown = await readTable(page, "guarantees");
      [result.privacy.epsilon, result.privacy.coalition_epsilon, result.coalition.epsilon].forEach(
        (epsilon, at) => assertShows(shown[at].ε, epsilon),
      );
      await checkLayout(page, "run-coalition");
    });
  });

  it("calls ε infinite where no noise is added", () =>
    withPage(
      run([rows(2), "privacy.epsilon=null", "privacy.mechanism=none"]).file,
      async (page) => {
        assert.deepEqual(await headline(page, "epsilon"), ["ε = ∞", "coalition: ε = ∞"]);
        await checkLayout(page, "run-no-noise");
      },
    ));

  it("stays small with 100,000 parties that all differ", () => {
    // Simulating as many takes a while, so the tables of a small run are extended.
    const { folder, file, result } = run([rows(30)]);
    const [header] = fs.readFileSync(path.join(folder, "parties.csv"), "utf8").split("\n");
    const party = (id) => ({
      party: id,
      name: `clinic ${id}`,
      host: `party-${id}`,
      bits_sent: 1 + 7 * id,
      bits_received: 3 * id,
    });
    const line = (cells) =>
      header
        .split(",")
        .map((column) => cells[column] ?? 0)
        .join();
    const lines = Array.from({ length: 100_000 }, (_, id) => line(party(id)));
    fs.writeFileSync(path.join(folder, "parties.csv"), `${header}\n${lines.join("\n")}\n`);
    fs.writeFileSync(
      path.join(folder, "result.json"),
      JSON.stringify({ ...result, parties: 100_000 }),
    );
    umpc(["report", folder]);
    return withPage(file, async (page) => {
      assert.equal((await readTable(page, "busiest-parties"))[0].busiest, "clinic 99999");
      assert.equal((await readTable(page, "spread"))[0].most, "699,994");
      await checkLayout(page, "run-many-parties");
    });
  });
});
