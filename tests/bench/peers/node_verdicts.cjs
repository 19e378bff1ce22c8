// Compiles files and runs none: node --experimental-vm-modules node_verdicts.cjs LIST.
// For each it prints an empty line if it is a script or a module, and otherwise the error.
const fs = require("node:fs");
const vm = require("node:vm");

function errorOf(Goal, text) {
    try {
        new Goal(text);
        return "";
    } catch (error) {
        if (error.name !== "SyntaxError") throw error;
        return error.message.replace(/\s+/g, " ");
    }
}

for (const path of fs.readFileSync(process.argv[2], "utf8").split("\n").filter(Boolean)) {
    const text = fs.readFileSync(path, "utf8");
    const asScript = errorOf(vm.Script, text);
    const asModule = asScript && errorOf(vm.SourceTextModule, text);
    console.log(asModule && (/^(import|export)\b/m.test(text) ? asModule : asScript));
}
