module.exports = require("../dist/grunt-adapter").register;
