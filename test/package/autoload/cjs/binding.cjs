module.exports = require('fastify-binding')
