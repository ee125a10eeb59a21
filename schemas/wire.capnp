@0xff21d36a872b042c;
# The wire between the RTI and its peers. Each ZeroMQ message is one frame that holds one Envelope,
# unpacked. The RTI has a ROUTER socket and each peer a DEALER.
#
# A federate:
#
#   Hello        ->                It gives its name and the wire's version.
#                <- Welcome        Or Refusal, which ends the talk.
#   Declaration  ->                Or Complaint, which fails the run.
#                <- Start          Once every federate has declared: the start barrier.
#   Request      ->                The first carries what was sent during start-up.
#                <- Grant          At any time from then on; mostly one for each waiting request.
#                   ...
#                <- End            At any time after Welcome.
#   Farewell     ->                After End, or after the request in which it resigns.
#                <- Release        It may now close: ZeroMQ would drop what is unsent.
#
# One whose Farewell has a lastAction performs its side effects after Release, and then repeats those
# two steps without one.
#
# With a journal, a Grant may ask for a Checkpoint. One whose Start has catchesUp gets a Recap at once,
# and another for each waiting Request, up to the last.
#
# A function's worker joins and leaves in the same way. It makes no Request, and after Start it gives
# an Answer to each Question.
#
# A launcher says Hello with the names of the processes that it will start, and gets Probe for yes or
# Refusal. It sends Exited for each process that ends, and gets Restart for one that is to run again,
# Release once all of them have left in good order, and End.
#
# An HLA ambassador says Hello with `hla`, and gets an empty list of Acts for yes, or Refusal. Then both
# send Acts at any time; one that asks gets one answer, in the order of asking. It leaves with Farewell
# and Release, or the RTI sends End with the cause.
#
# An observer says Hello with `observer`, and gets Probe for yes or Refusal. Each of its Orders gets a
# Reply, until End. For one that watches, a federate gets taps at any time after Start.
#
# A direct link is a DEALER socket to the receiver's ROUTER, and carries only Parcels. The first
# is empty, and shows that the link works. Over tcp, a sender that hears nothing there goes on with the
# same line through the RTI: each frame of either end then travels in a Detour.
#
# The RTI may send Probe to any peer at any time. It needs no answer.
#
# A line is the talk between two ends, and over tcp it outlasts its connections. A new connection takes
# up the line of its session, if it has the same key. Each end keeps its frames until they are
# acknowledged, and sends a Beat at least twice a second, from which the other sees what it has missed
# (protocols/wire/sequencer.hpp). An Envelope of more than 256 KiB goes as Pieces. Over ipc there are no
# Pieces, and Beats only from the RTI, to find closed connections.
#
# A Hello with `wantsLane` may be answered with a laneOffer. The peer then says Hello again without it:
# on a lane, if it has got one at the door, or else where it is. A lane carries the rest of the line
# through shared memory, with no Pieces or Beats. protocols/wire/lanes/ gives its layout.
#
# A field is never removed or renumbered. Hello, Refusal and their places in Envelope stay the same
# in every version, so that any two versions can tell each other apart.

using Cxx = import "/capnp/c++.capnp";
$Cxx.namespace("tactus::schema");

struct Envelope {
  sequence @0 :UInt64;  # Counts from 1 on each line, in each direction. A Beat has none.
  union {
    invalid @1 :Void;
    hello @2 :Hello;
    refusal @3 :Refusal;
    welcome @4 :Welcome;
    complaint @5 :Complaint;
    declaration @6 :Declaration;
    start @7 :Start;
    request @8 :Request;
    grant @9 :Grant;
    end @10 :End;
    farewell @11 :Farewell;
    release @12 :Release;
    probe @13 :Void;
    exited @14 :Exited;
    parcel @15 :Parcel;
    question @16 :Question;
    answer @17 :Answer;
    acts @18 :List(Act);
    checkpoint @19 :Checkpoint;
    recap @20 :Recap;
    restart @21 :Text;
    beat @22 :Beat;
    piece @23 :Piece;
    detour @26 :Detour;
    order @27 :Order;
    reply @28 :Reply;
    taps @29 :List(Watch);
    laneOffer @30 :UInt64;  # The number of the door.
  }
  acknowledged @24 :UInt64;  # How many frames its sender has received.
  session @25 :UInt64;  # A random number that stands for its sender.
}

struct Beat {
  sent @0 :UInt64;
  round @1 :UInt64;
  lacks @2 :UInt64;
  timeout @3 :Float64;  # The RTI's heartbeat_timeout in seconds, which its peers take over.
  last @4 :Bool;  # Its sender has ended the line.
  deaf @5 :Bool;  # Its sender has heard nothing for long, and may soon try a new connection.
}

struct Piece {
  bytes @0 :Data;
  whole @1 :UInt64;  # The size of the Envelope that the pieces make up.
}

# Values. Times are ticks. The structs in protocols/messages/ say what each field means.

struct Tag {
  time @0 :Int64;
  microstep @1 :Int32;
}

struct Id {
  kind @0 :UInt32;
  number @1 :UInt64;
}

enum PayloadType {
  null @0;
  boolean @1;
  integer @2;
  number @3;
  text @4;
  bytes @5;
  vector @6;
  json @7;
  complex @8;
}

struct Payload {
  type @0 :PayloadType;
  bytes @1 :Data;
}

# Watching.

enum WatchSource {
  attribute @0;
  topic @1;
  localClock @2;
  messagesReceived @3;
}

enum Keeping {
  none @0;
  untilAsked @1;
  untilEnd @2;
}

struct Watch {
  kind @0 :UInt32;
  attribute @1 :Text;
  slot @2 :UInt32;
  source @3 :WatchSource;
  keeping @4 :Keeping;
  counter @5 :Bool;
}

struct Change {
  time @0 :Int64;
  slot @1 :UInt32;
  instance @2 :UInt64;
  union {
    invalid @3 :Void;
    unknown @4 :Void;
    number @5 :Float64;
    vector @6 :List(Float64);
  }
}

struct Publication {
  time @0 :Int64;
  slot @1 :UInt32;
  instance @2 :UInt64;
  value @3 :Payload;
}

enum Operation {
  constant @0;
  load @1;
  id @2;
  unary @3;
  binary @4;
}

struct Instruction {
  op @0 :Operation;
  operand @1 :UInt32;
  number @2 :Float64;
}

enum Fold {
  sum @0;
  least @1;
}

struct Term {
  kind @0 :UInt32;
  fold @1 :Fold;
  code @2 :List(Instruction);
  hasOnly @3 :Bool;
  only @4 :UInt64;
}

struct Span {
  low @0 :Float64;
  high @1 :Float64;
  nan @2 :Bool;
  unknown @3 :Bool;
}

struct Stretch {
  first @0 :Int64;
  last @1 :Int64;
  during @2 :List(Span);
  after @3 :List(Span);
}

struct Argument {
  union {
    invalid @0 :Void;
    unknown @1 :Void;
    number @2 :Float64;
    vector @3 :List(Float64);
  }
}

struct Question {
  arguments @0 :List(Argument);
}

struct Answer {
  known @0 :Bool;
  value @1 :Float64;
  error @2 :Text;
}

# Joining.

struct Hello {
  version @0 :UInt32;
  names @1 :List(Text);
  launcher @2 :Bool;
  federation @3 :Text;
  token @4 :Text;
  hla @5 :Bool;
  observer @6 :Bool;
  wantsLane @7 :Bool;
}

struct Refusal {
  reason @0 :Text;
}

struct Parameter {
  name @0 :Text;
  value @1 :Payload;
  origin @2 :Text;
}

enum Reduction {
  none @0;
  sum @1;
  mean @2;
  min @3;
  max @4;
}

struct InputSetting {
  name @0 :Text;
  initial @1 :Payload;  # Null if there is none.
  reduction @2 :Reduction;
}

struct Optimism {
  memoryLimit @0 :UInt64;
  risk @1 :Int64;
  checkpointInterval @2 :UInt32;
  lazyCancellation @3 :Bool;
}

struct Welcome {
  federate @0 :Text;
  origin @1 :Text;
  index @2 :UInt32;
  count @3 :UInt32;
  seed @4 :UInt64;
  tickDigits @5 :UInt64;  # A tick is tickDigits x 10^tickExponent seconds.
  tickExponent @6 :Int32;
  step @7 :Int64;
  lookahead @8 :Int64;
  parameters @9 :List(Parameter);
  inputs @10 :List(InputSetting);
  offset @11 :Int64;
  phase @12 :Int32;
  iterationLimit @13 :UInt32;
  iterationTolerance @14 :Float64;
  startTime @15 :Int64;
  startDate @16 :Text;
  direct @17 :Bool;
  optional @18 :Bool;
  optimism @19 :Optimism;
  function @20 :Bool;
  file @21 :Text;
  options @22 :List(Parameter);
  wanted @23 :List(Text);
  until @24 :Int64;
  forks @25 :Bool;
  restarts @26 :Bool;
}

struct Complaint {
  message @0 :Text;
}

struct Port {
  name @0 :Text;
  unit @1 :Text;
}

struct EntityType {
  name @0 :Text;
  count @1 :UInt64;
  inputs @2 :List(Text);
  attributes @3 :List(Text);
  creatable @4 :Bool;
  numbers @5 :List(Text);
}

struct Declaration {
  canRollBack @0 :Bool;
  lateOutputs @1 :Bool;
  inputs @2 :List(Port);
  topics @3 :List(Port);
  attributes @4 :List(Text);
  entityTypes @5 :List(EntityType);
  placement @6 :UInt64;
  inbox @7 :Text;
  resident @8 :UInt64;
  canCheckpoint @9 :Bool;
  inboxDoor @10 :UInt64;
}

struct Kind {
  federate @0 :Text;
  entityType @1 :Text;
  count @2 :UInt64;
  creatable @3 :Bool;
}

struct Target {
  receiver @0 :Id;
  input @1 :UInt32;
  firstRank @2 :UInt32;
  ranks @3 :UInt32;
  hasLookahead @4 :Bool;
  lookahead @5 :Int64;
  channel @6 :UInt32;
}

struct Channel {
  delay @0 :Int64;
  jitter @1 :Int64;
  loss @2 :Float64;
}

struct Route {
  topic @0 :Text;
  targets @1 :List(Target);
}

struct Conversion {
  input @0 :UInt32;
  kind @1 :UInt32;
  scale @2 :Float64;
  offset @3 :Float64;
}

struct DirectLink {
  peer @0 :UInt32;
  lookahead @1 :Int64;
  address @2 :Text;
  door @3 :UInt64;
}

struct Start {
  rank @0 :UInt32;
  kinds @1 :List(Kind);
  inputs @2 :List(Text);
  routes @3 :List(Route);
  watches @4 :List(Watch);
  maxMicrosteps @5 :Int32;
  digest @6 :Bool;
  trace @7 :Bool;
  reportInstants @8 :Bool;
  time @9 :Int64;
  conversions @10 :List(Conversion);
  directSuccessors @11 :List(DirectLink);
  directPredecessors @12 :List(UInt32);
  linkKey @13 :UInt64;
  nullMessages @14 :Bool;
  forecastStep @15 :Int64;
  forecastEvents @16 :UInt32;
  backlog @17 :UInt64;
  terms @18 :List(Term);
  previews @19 :Bool;
  retrospective @20 :Bool;
  channels @21 :List(Channel);
  journal @22 :Bool;
  catchesUp @23 :Bool;
  directNames @24 :List(Text);
}

# Running.

enum Certainty {
  final @0;
  speculative @1;
  retraction @2;
}

struct Item {
  # It has no pointers, so that a list of them is one flat array.
  time @0 :Int64;
  microstep @1 :Int32;
  priority @2 :Int32;
  senderKind @3 :UInt32;
  receiverKind @4 :UInt32;
  senderNumber @5 :UInt64;
  receiverNumber @6 :UInt64;
  sequence @7 :UInt64;
  input @8 :UInt32;
  size @9 :UInt32;
  type @10 :PayloadType;
  certainty @11 :Certainty;
}

struct Batch {
  peer @0 :UInt32;
  least @1 :Tag;
  items @2 :List(Item);
  payloads @3 :Data;
  calls @4 :List(Tag);
}

struct Receipt {
  from @0 :UInt32;
  batches @1 :UInt64;
}

struct Fault {
  tag @0 :Tag;
  who @1 :Id;
  message @2 :Text;
  runaway @3 :Bool;
}

struct Delivery {
  call @0 :Tag;
  receiver @1 :Id;
  position @2 :UInt64;
  tag @3 :Tag;
  sender @4 :Id;
  input @5 :Text;
  payloadHash @6 :UInt64;
  payloadStart @7 :Payload;
}

struct Appointment {
  with @0 :UInt32;
  tag @1 :Tag;
}

struct Forecast {
  steps @0 :Float64;
  coverage @1 :Float64;
  poisson @2 :Bool;
}

enum Stance {
  running @0;
  pausing @1;
  waiting @2;
}

# Each pointer costs time at every step, so this and Grant have groups, and an empty list is null.
struct Request {
  grantsSeen @0 :UInt64;
  outlook :group {
    next :group { time @1 :Int64; microstep @2 :Int32; }
    listensUntil :group { time @3 :Int64; microstep @4 :Int32; }
    lookahead @5 :Int64;
    quietUntil :group { time @6 :Int64; microstep @7 :Int32; }
    conditional :group { time @8 :Int64; microstep @9 :Int32; }
    byAppointment @10 :Bool;
    appointments @11 :List(Appointment);
  }
  latest :group { time @12 :Int64; microstep @13 :Int32; }
  uncommitted :group { time @14 :Int64; microstep @15 :Int32; }
  withheld :group { time @16 :Int64; microstep @17 :Int32; }
  needsDecided @18 :Int64;
  stance @19 :Stance;
  saturated @20 :Bool;
  forecast @21 :Forecast;  # Null if there is none.
  receipts @22 :List(Receipt);
  batches @23 :List(Batch);
  committed :group {
    changes @24 :List(Change);
    instants @25 :List(Int64);
    deliveries @26 :List(Delivery);
    fault @27 :Fault;  # Null if there is none.
    lastRan @28 :Int64;
    lastSpun @29 :Int64;
    resigned @30 :Bool;
    publications @31 :List(Publication);
    kept @32 :List(Change);
    keptFrom @33 :Int64;
    stretch @34 :Stretch;  # Null if there is none.
    through :group { time @35 :Int64; microstep @36 :Int32; }
  }
  effort :group {
    committed @37 :UInt64;
    undone @38 :UInt64;
    busy @39 :Float64;
    paused @40 :Float64;
    queued @41 :UInt64;
  }
  firstAction @42 :Int64;
  preview @43 :List(Change);
}

enum Restraint {
  none @0;
  elastic @1;
  zeta @2;
}

struct Grant {
  permitted @0 :Bool;  # False if the grant only brings events.
  permit :group {
    horizon :group { time @1 :Int64; microstep @2 :Int32; }
    limit :group { time @3 :Int64; microstep @4 :Int32; }
    ceiling :group { time @5 :Int64; microstep @6 :Int32; }
    conditional @7 :Bool;
    riskFree @8 :Bool;
    survey @9 :Bool;
    restraint @10 :Restraint;
    floor @11 :Int64;
    scale @12 :Float64;
  }
  decided @13 :Int64;
  batches @14 :List(Batch);
  departed @15 :List(UInt32);
  details @16 :Bool;
  save @17 :Bool;
}

struct Parcel {
  from @0 :UInt32;
  key @1 :UInt64;
  batch @2 :Batch;
  promise @3 :Tag;
}

struct Detour {
  peer @0 :UInt32;
  back @1 :Bool;
  frame @2 :Data;
}

# Observing.

enum OrderVerb {
  status @0;
  pause @1;
  step @2;
  goOn @3;
  stop @4;
  watch @5;
}

struct Order {
  verb @0 :OrderVerb;
  argument @1 :Text;
}

struct Reply {
  json @0 :Text;  # As `tactus status --json` prints it, or for `watch` the values since the last.
  error @1 :Text;
}

# Ending.

enum Status {
  stopped @0;
  until @1;
  quiescent @2;
  interrupted @3;
  failed @4;
}

struct End {
  status @0 :Status;
  time @1 :Int64;
  error @2 :Text;
  microstep @3 :Int32;
}

struct Subtotal {
  time @0 :Int64;
  delivered @1 :UInt64;
  sent @2 :UInt64;
  digest @3 :UInt64;
}

struct Toll {
  rolledBack @0 :UInt64;
  nullMessages @1 :UInt64;
  antiMessages @2 :UInt64;
  savedStates @3 :UInt64;
  coasted @4 :UInt64;
}

struct Farewell {
  subtotals @0 :List(Subtotal);
  toll @1 :Toll;
  topics @2 :List(Text);
  attributes @3 :List(Text);
  implicit @4 :Bool;
  peakResident @5 :UInt64;
  lastAction @6 :Int64;
  kept @7 :List(Change);
  latest @8 :Int64;
}

struct Release {
  reached @0 :Int64;
  microstep @1 :Int32;
}

struct Exited {
  name @0 :Text;
  cause @1 :Text;
  clean @2 :Bool;
}

# Recovery.

struct Booking {
  with @0 :Target;
  time @1 :Int64;
}

struct Promises {
  lookahead @0 :Int64;
  oldBound @1 :Int64;
  quietUntil @2 :Int64;
  conditional @3 :Int64;
  bookings @4 :List(Booking);
  bookingSince @5 :Tag;
}

struct SavedActor {
  id @0 :Id;
  sequence @1 :UInt64;
  position @2 :UInt64;
  received @3 :UInt64;
  halted @4 :Bool;
  promises @5 :Promises;  # Null if it has made none.
  state @6 :Data;
  attributes @7 :List(Change);
}

struct Checkpoint {
  declined @0 :Bool;
  through @1 :Tag;
  subtotal @2 :Subtotal;  # At the last instant in which it ran.
  calls @3 :UInt64;
  wake @4 :Tag;
  listening @5 :Bool;
  listensUntil @6 :Tag;
  actors @7 :List(SavedActor);
  pending @8 :List(Batch);
}

struct Recap {
  checkpoint @0 :Checkpoint;  # Null if there is none.
  batches @1 :List(Batch);
  horizon @2 :Tag;
  decided @3 :Int64;
  last @4 :Bool;
  suspects @5 :List(Batch);
}

# HLA. protocols/hla/verbs.hpp lists the verbs and the flags.

struct Act {
  verb @0 :UInt16;
  flags @1 :UInt16;
  subject @2 :UInt64;
  other @3 :UInt64;
  federate @4 :UInt64;
  number @5 :UInt64;
  time @6 :Int64;
  text @7 :Data;
  tag @8 :Data;
  handles @9 :List(UInt64);
  values @10 :Data;
}
