module.exports = require("../define.js")("lcurry_blocks");
