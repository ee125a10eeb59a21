@0xa12a82ea3d625fa1;
# What a checkpoint holds of one program or entity: one unpacked message. It is stored with a run,
# so fields are only ever added, and one that an older release must not ignore raises the version.

using Cxx = import "/capnp/c++.capnp";
$Cxx.namespace("tactus::stored");

struct State {
  version @0 :UInt16;
  # False for a created entity that has had no call yet.
  born @1 :Bool;
  # What the model's own function has returned.
  model @2 :Data;
  random @3 :Random;

  # The names that the process has used. Only its first program or entity has them.
  topics @4 :List(Text);
  attributes @5 :List(Text);

  # Of a program: the tag of an advance that iteration has cut short, and its inputs.
  pendingTime @6 :Int64;
  pendingMicrostep @7 :Int32;
  inputs @8 :List(Input);

  # Of an entity: the form of `model`, and the data members that are attributes.
  layout @9 :Text;
  members @10 :List(Float64);
}

struct Random {
  key @0 :UInt64;
  drawn @1 :UInt64;
  spare @2 :UInt64;
}

# An input that has a value. Types are numbered as tactus::Type is.
struct Input {
  name @0 :Text;
  type @1 :UInt8;
  latest @2 :Data;
  # If it reduces: each sender's last value.
  shares @3 :List(Share);
}

struct Share {
  kind @0 :UInt32;
  number @1 :UInt64;
  type @2 :UInt8;
  parts @3 :List(Float64);
}
