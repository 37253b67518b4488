// Flattens models with the MiniZinc that npm's `minizinc` ships as WebAssembly for browsers.
//   node flatten.cjs node_modules/minizinc LIBRARY [--FLAG=VALUE...] MODEL.mzn...
// Each model gets a MODEL.fzn beside it, or a MODEL.err with MiniZinc's complaint.
const fs = require("fs");
const path = require("path");

const [pack, library, ...rest] = process.argv.slice(2);
const isFlag = (argument) => argument.startsWith("--");
const flags = rest.filter(isFlag).flatMap((flag) => flag.split("="));
const dist = (name) => path.resolve(pack, "dist", name);

// The worker script keeps its module factory to itself, so hand it out in place of the message handler.
const worker = fs.readFileSync(dist("minizinc-worker.js"), "utf8");
const factory = worker.match(/=(\w)\(\{locateFile/)[1];
const source = worker.replace(/let (\w)=null;addEventListener\("message"/,
  `globalThis.makeMiniZinc=${factory};let $1=null;(()=>{})("message"`);
new Function("require", "__dirname", "__filename", source)(require, dist(""), dist("minizinc-worker.js"));
const wasm = new WebAssembly.Module(fs.readFileSync(dist("minizinc.wasm")));

async function flatten(model) {
  const complaints = [];
  const { FS, callMain } = await globalThis.makeMiniZinc({
    instantiateWasm: (imports, done) => (WebAssembly.instantiate(wasm, imports).then((made) => done(made, wasm)), {}),
    getPreloadedPackage: () => new Uint8Array(fs.readFileSync(dist("minizinc.data"))).buffer,
    locateFile: dist,
    noInitialRun: true,
    printErr: (line) => complaints.push(line),
  });
  FS.mkdir("/w");
  FS.mkdir("/w/lib");
  FS.chdir("/w");
  for (const name of fs.readdirSync(library)) FS.writeFile(`lib/${name}`, fs.readFileSync(path.join(library, name)));
  FS.writeFile("solver", "");
  FS.writeFile("solver.msc", JSON.stringify({ id: "solver", name: "solver", version: "1", executable: "/w/solver", mznlib: "lib" }));
  FS.writeFile("model.mzn", fs.readFileSync(model));
  const status = callMain(["--solver", "solver.msc", "-c", "--fzn", "out.fzn", "--no-output-ozn", ...flags, "model.mzn"]);
  const beside = (extension) => model.replace(/mzn$/, extension);
  if (status === 0) fs.writeFileSync(beside("fzn"), FS.readFile("out.fzn"));
  if (complaints.length > 0) fs.writeFileSync(beside("err"), complaints.join("\n"));
}

(async () => {
  for (const model of rest.filter((argument) => !isFlag(argument))) await flatten(model);
  process.exitCode = 0;
})();
