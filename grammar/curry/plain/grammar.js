module.exports = require("../define.js")("curry_blocks");
