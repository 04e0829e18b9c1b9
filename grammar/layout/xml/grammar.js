module.exports = require("../define.js")("offside_xml");
