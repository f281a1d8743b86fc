// Graphviz must read our DOT as the graph that our JSON describes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { test } from "node:test";

import { fixture, json, petriveil, sample } from "./product.js";

function graphviz(kind, net) {
  const input = petriveil("graph", kind, net, "--format", "dot");
  const { status, stdout, stderr } = spawnSync("dot", ["-Tjson"], { input, encoding: "utf8" });
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  return JSON.parse(stdout);
}

for (const net of [sample("paper.pnml"), fixture("arcs.pnml"), fixture("hostile.pnml")]) {
  for (const kind of ["net", "reachability", "basis", "observer", "estimator", "two-way"]) {
    test(`dot lays out ${kind} of ${basename(net)}`, () => {
      const [drawn, { nodes, edges }] = [graphviz(kind, net), json("graph", kind, net)];
      const startArrow = kind === "net" ? 0 : 1;
      assert.deepEqual([drawn.objects.length, drawn.edges.length], [nodes.length + startArrow, edges.length + startArrow]);
      const marked = nodes.filter((node) => node.secret || node.violating);
      assert.equal(drawn.objects.filter((node) => node.peripheries === "2").length, marked.length);
    });
  }
}

test("dot shows hostile names as they are", () => {
  const texts = graphviz("net", fixture("hostile.pnml")).objects.flatMap((node) => node._ldraw_.map(({ text }) => text));
  assert.ok(texts.includes('"]; evil -> \\N \\l &lt; ]]> \\'), texts.join("\n"));
});
