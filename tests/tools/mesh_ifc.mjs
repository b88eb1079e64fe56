// Meshes every bar and member of an IFC file with web-ifc, the engine of most web viewers.
//
//   NODE_PATH=path/to/node_modules node mesh_ifc.mjs model.ifc [--bounds]
//
// Exits 1 if any element lacks a mesh for one of its solids, and 2 on wrong use.
// --bounds prints JSON in place of the summary: each GUID's box, [lowest, highest], in mm on the IFC axes.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const webIfc = createRequire(import.meta.url)("web-ifc"); // unlike import, this honours NODE_PATH
const CLASSES = ["IFCREINFORCINGBAR", "IFCCOLUMN", "IFCBEAM", "IFCSLAB", "IFCSTAIRFLIGHT"];
const FLOATS_PER_VERTEX = 6; // a position and a normal
const SHOWN = 20;

const [path, option] = process.argv.slice(2);
if (!path) {
  console.error("usage: node mesh_ifc.mjs model.ifc [--bounds]");
  process.exit(2);
}

const api = new webIfc.IfcAPI();
await api.Init();
const model = api.OpenModel(readFileSync(path));

function solidsInFile(element) {
  if (!element.Representation) return 0;
  const { Representations } = api.GetLine(model, element.Representation.value);
  return Representations.reduce((sum, { value }) => sum + api.GetLine(model, value).Items.length, 0);
}

// Widens `box` to hold one placed solid. False if the solid has no faces or a vertex is not a number.
function measure(placed, box) {
  const geometry = api.GetGeometry(model, placed.geometryExpressID);
  const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
  const m = placed.flatTransformation;
  for (let i = 0; i < vertices.length; i += FLOATS_PER_VERTEX) {
    const along = (row) =>
      1000 * (m[row] * vertices[i] + m[row + 4] * vertices[i + 1] + m[row + 8] * vertices[i + 2] + m[row + 12]);
    // web-ifc gives metres, with y up.
    [along(0), -along(2), along(1)].forEach((value, axis) => {
      box[0][axis] = Math.min(box[0][axis], value);
      box[1][axis] = Math.max(box[1][axis], value);
    });
  }
  const hasFaces = geometry.GetIndexDataSize() > 0;
  geometry.delete();
  return hasFaces && box.flat().every(Number.isFinite);
}

const meshed = new Map();
api.StreamAllMeshes(model, ({ expressID, geometries }) => {
  const box = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  let solids = 0;
  for (let i = 0; i < geometries.size(); i++) solids += measure(geometries.get(i), box);
  meshed.set(expressID, { solids, box });
});

const faults = [];
const bounds = {};
const summary = [];
for (const name of CLASSES) {
  const ids = api.GetLineIDsWithType(model, webIfc[name]);
  let total = 0;
  for (let i = 0; i < ids.size(); i++) {
    const element = api.GetLine(model, ids.get(i));
    const { solids, box } = meshed.get(ids.get(i)) ?? { solids: 0 };
    const expected = solidsInFile(element);
    if (solids === 0 || solids !== expected) {
      faults.push(`${name} ${element.Name?.value} (${element.GlobalId.value}): ${solids} of ${expected} solids meshed`);
    }
    bounds[element.GlobalId.value] = box;
    total += solids;
  }
  summary.push(`${name}: ${ids.size()} elements, ${total} solids meshed`);
}
if (Object.keys(bounds).length === 0) faults.push("the file has no bars and no members");

console.log(option === "--bounds" ? JSON.stringify(bounds) : summary.join("\n"));
if (faults.length) console.error([...faults.slice(0, SHOWN), `${faults.length} faults`].join("\n"));
process.exitCode = faults.length ? 1 : 0;
