// Slow PLCs on an independent stack. One server stands for them all: the path of a client's URL,
// such as /100/500, gives the least sampling and publishing intervals that it grants, in ms.
// The nodes play back the tracks of a JSON file, from when a line comes on standard input.
const [modules, folder] = process.argv.slice(2);
const ua = require(`${modules}/node-opcua`);
const { tickMs, tracks } = require(`${folder}/tracks.json`);
const readline = require("node:readline");

let startMs = Infinity;
let scanMs = null;

// All nodes of one sampling see one time, even if this process is interrupted between them.
function now() {
  if (scanMs === null) setImmediate(() => (scanMs = null));
  return (scanMs ??= Date.now());
}

function play({ name, values, stampsChange }, atMs) {
  const dueTick = Math.floor((atMs - startMs) / tickMs);
  let tick = Math.min(Math.max(dueTick, 0), values.length - 1);
  // The PLC's program also runs before and after the track.
  const beats = name.endsWith(".heartbeat") && tick !== dueTick;
  const value = beats ? Math.floor(atMs / 100) % 65536 : values[tick];
  while (tick > 0 && values[tick - 1] === value) tick--;
  const changedMs = tick ? startMs + tick * tickMs : atMs - 3_600_000;
  const stamp = new Date(stampsChange && !beats ? changedMs : atMs);
  return new ua.DataValue({
    value: { dataType: typeof value === "boolean" ? "Boolean" : "Double", value },
    sourceTimestamp: stamp,
    serverTimestamp: stamp,
  });
}

function addVariable(namespace, name, options) {
  const organizedBy = namespace.addressSpace.rootFolder.objects;
  return namespace.addVariable({ organizedBy, nodeId: `s=${name}`, browseName: name, ...options });
}

function addTrack(namespace, track) {
  addVariable(namespace, track.name, {
    dataType: typeof track.values[0] === "boolean" ? "Boolean" : "Double",
    minimumSamplingInterval: 10,
    value: { timestamped_get: () => play(track, now()) },
  });
}

// Makes up for the samplings that a loaded test machine was too late for.
function sampleOnTime(item) {
  const track = tracks.find(({ name }) => name === item.node.nodeId.value);
  if (!track) return;
  const record = item.recordValue.bind(item);
  let lastMs = Infinity;
  item.recordValue = (...args) => {
    while (now() - lastMs > 1.5 * item.samplingInterval) {
      record(play(track, (lastMs += item.samplingInterval)));
    }
    lastMs = now();
    return record(...args);
  };
}

function grantSlowly(server) {
  const floors = new WeakMap();
  server.on("request", (request, channel) => {
    if (request instanceof ua.CreateSessionRequest) {
      floors.set(channel, request.endpointUrl.split("/").slice(-2).map(Number));
      request.endpointUrl = request.endpointUrl.split("/").slice(0, -2).join("/");
    } else if (request instanceof ua.CreateSubscriptionRequest) {
      const [, publishingMs] = floors.get(channel);
      const askedMs = request.requestedPublishingInterval;
      request.requestedPublishingInterval = Math.max(askedMs, publishingMs);
    } else if (request instanceof ua.CreateMonitoredItemsRequest) {
      const [samplingMs] = floors.get(channel);
      for (const { requestedParameters: asked } of request.itemsToCreate) {
        asked.samplingInterval = Math.max(asked.samplingInterval, samplingMs);
      }
    }
  });
}

function addStructureType(namespace, browseName, partialDefinition) {
  const subtypeOf = namespace.addressSpace.findDataType("Structure");
  const options = { browseName, isAbstract: false, subtypeOf, partialDefinition };
  const type = namespace.createDataType(options);
  const encoding = namespace.addObject({
    browseName: { name: "Default Binary", namespaceIndex: 0 },
    typeDefinition: "DataTypeEncodingType",
  });
  type.addReference({ referenceType: "HasEncoding", nodeId: encoding });
  return type;
}

// A matrix, a standard structure and a PLC's own, as this stack defines and encodes them.
async function addParts(namespace) {
  const coil = addStructureType(namespace, "Coil", [
    { name: "On", dataType: ua.resolveNodeId("Boolean"), valueRank: -1 },
    { name: "Volts", dataType: ua.resolveNodeId("Float"), valueRank: -1 },
  ]);
  const axis = addStructureType(namespace, "Axis", [
    { name: "Name", dataType: ua.resolveNodeId("String"), valueRank: -1 },
    { name: "Coils", dataType: coil.nodeId, valueRank: 1 },
  ]);
  delete namespace.addressSpace.$$extraDataTypeManager; // it was made before these types
  await ua.ensureDatatypeExtracted(namespace.addressSpace);
  const coils = [
    { on: true, volts: 24 },
    { on: false, volts: 0.25 },
  ];
  addVariable(namespace, "axis", { dataType: axis }).setValueFromSource({
    dataType: "ExtensionObject",
    value: namespace.addressSpace.constructExtensionObject(axis, { name: "hoist", coils }),
  });
  addVariable(namespace, "matrix", { dataType: "Int16", valueRank: 2 }).setValueFromSource({
    dataType: "Int16",
    arrayType: "Matrix",
    dimensions: [2, 3],
    value: [1, 2, 3, 4, 5, 6],
  });
  addVariable(namespace, "ranges", { dataType: "Range", valueRank: 1 }).setValueFromSource({
    dataType: "ExtensionObject",
    arrayType: "Array",
    value: [new ua.Range({ low: 1, high: 2 }), new ua.Range({ low: 3, high: 21.5 })],
  });
}

async function main() {
  ua.MonitoredItem.minimumSamplingInterval = 10;
  const server = new ua.OPCUAServer({
    port: 0,
    host: "127.0.0.1",
    hostname: "127.0.0.1",
    maxConnectionsPerEndpoint: 50,
    securityModes: [ua.MessageSecurityMode.None],
    securityPolicies: [ua.SecurityPolicy.None],
    serverCapabilities: { maxSessions: 50, minSupportedSampleRate: 10 },
    serverCertificateManager: new ua.OPCUACertificateManager({ rootFolder: `${folder}/pki` }),
    userCertificateManager: new ua.OPCUACertificateManager({ rootFolder: `${folder}/users` }),
  });
  await server.initialize();
  const namespace = server.engine.addressSpace.registerNamespace("urn:plc");
  for (const track of tracks) addTrack(namespace, track);
  await addParts(namespace);
  grantSlowly(server);
  server.on("create_session", (session) =>
    session.on("new_subscription", (subscription) => subscription.on("monitoredItem", sampleOnTime)),
  );
  await server.start();
  console.log(`PORT ${server.endpoints[0]._server.address().port}`);
  for await (const _ of readline.createInterface({ input: process.stdin })) startMs = Date.now();
  process.exit(0);
}

main();
