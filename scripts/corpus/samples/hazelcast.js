const modules = [
  "node_modules/long/index.js",
  ...[
    "index",
    "core/Address",
    "core/EndpointQualifier",
    "core/Member",
    "core/MemberInfo",
    "core/MemberVersion",
    "core/UUID",
    "network/Connection",
    "proxy/cpsubsystem/RaftGroupId",
    "serialization/compact/Schema",
    "serialization/generic_record/FieldDescriptor",
    "serialization/portable/ClassDefinition",
  ].map((name) => `lib/${name}.js`),
];

function samples(Long, ...loaded) {
  const { AddressImpl, ClassDefinition, Connection, EndpointQualifier, ...rest } = Object.assign({}, ...loaded);
  const { FieldDescriptor, FieldKind, MemberImpl, MemberInfo, MemberVersion, RaftGroupId, Schema, UUID } = rest;
  const address = (host, port) => new AddressImpl(`host ${host}`, port);
  const uuid = (high, low) => new UUID(Long.fromNumber(high), Long.fromNumber(low));
  const field = (name) => new FieldDescriptor(`field ${name}`, FieldKind.INT32);
  const member = (Type) => (port, id) =>
    new Type(address(0, port), uuid(id, 0), new Map(), false, new MemberVersion(5, 0, 0));
  return {
    Address: address,
    EndpointQualifier: (type, name) => new EndpointQualifier(type, `name ${name}`),
    Member: member(MemberImpl),
    MemberInfo: member(MemberInfo),
    MemberVersion: (major, minor, patch) => new MemberVersion(major, minor, patch),
    UUID: uuid,
    // Its constructor wants a socket.
    Connection: (connectionId) => Object.assign(Object.create(Connection.prototype), { connectionId }),
    RaftGroupId: (name, seed, id) => new RaftGroupId(`name ${name}`, Long.fromNumber(seed), Long.fromNumber(id)),
    Schema: (type, name) => new Schema(`type ${type}`, [field(name)]),
    FieldDescriptor: field,
    ClassDefinition: (factory, id, version) => new ClassDefinition(factory, id, version),
  };
}

export default { modules, samples };
