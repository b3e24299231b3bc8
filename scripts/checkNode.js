// Usage: node scripts/checkNode.js
// Microsoft's tools for loading an add-in `require` ES modules, which only these versions of Node allow.
const [major, minor] = process.versions.node.split('.').map(Number);
const isSupported = (major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major >= 23;

if (!isSupported) {
  console.error(
    `Loading CTC in Excel needs Node 20.19 or later in the 20 line, or 22.12 or later. This is ${process.versions.node}. ` +
      'Install a current release from nodejs.org, and run the command again.',
  );
  process.exitCode = 1;
}
