// `npm start` sets the variable. The fallback is where `liveconfig serve` listens by default.
const target = process.env.LIVECONFIG_ORIGIN ?? 'http://127.0.0.1:4280';

export default { '/config.json': { target }, '/events': { target }, '/preferences/': { target } };
