@0xc3a4f1d27be85a96;
# The entries of a run's journal. protocols/recovery/journal.hpp says what each field means, and
# docs/recovery.md how entries lie in files.
#
# A field is never removed or renumbered, here or in the structs of the wire.

using Cxx = import "/capnp/c++.capnp";
$Cxx.namespace("tactus::schema");

using Wire = import "wire.capnp";

struct Entry {
  union {
    invalid @0 :Void;
    opened @1 :Opened;
    started @2 :Started;
    sent @3 :Sent;
    mark @4 :Mark;
    saved @5 :Saved;
    dropped @6 :UInt32;
  }
}

struct Opened {
  folder @0 :Text;
  text @1 :Text;
}

struct Started {
  declaration @0 :Wire.Declaration;
  start @1 :Wire.Start;
}

struct Sent {
  rank @0 :UInt32;
  batches @1 :List(Wire.Batch);
  changes @2 :List(Wire.Change);
  instants @3 :List(Int64);
}

struct Mark {
  decided @0 :Int64;
  rewinds @1 :Bool;
  horizons @2 :List(Wire.Tag);
}

struct Saved {
  rank @0 :UInt32;
  time @1 :Int64;
  cuts @2 :Bool;
  checkpoint @3 :Wire.Checkpoint;
}
