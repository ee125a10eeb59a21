// The tables of what can be read from SUMO and written to it.
#include <libsumo/libsumo.h>

#include <algorithm>
#include <cmath>

#include "names.hpp"
#include "simulator.hpp"

namespace tactus::sumo {
namespace {

using libsumo::Edge;
using libsumo::Lane;
using libsumo::Route;
using libsumo::Simulation;
using libsumo::Vehicle;
using Area = libsumo::LaneArea;
using Light = libsumo::TrafficLight;
using Loop = libsumo::InductionLoop;
using Zone = libsumo::MultiEntryExit;
using Id = const std::string&;

constexpr double kHaltingSpeed = 0.1;  // SUMO's own, in m/s.
constexpr int kMostAdded = 100'000;    // By one event.

template <auto kGet>
Value total(Id) {
  return Value::of(kGet());
}

template <auto kGet>
Value of(Id id) {
  return Value::of(kGet(id));
}

// A detector gives -1 as the speed of no vehicles.
template <auto kGet>
Value unless_negative(Id id) {
  const double number = kGet(id);
  return number < 0 ? Value() : Value::of(number);
}

// SUMO gives a percentage for detectors, and a share for edges and lanes.
template <auto kGet>
Value percent(Id id) {
  return Value::of(100 * kGet(id));
}

std::vector<double> speeds() {
  std::vector<double> all;
  for (Id id : Vehicle::getIDList()) all.push_back(Vehicle::getSpeed(id));
  return all;
}

Value halting(Id) {
  const std::vector<double> all = speeds();
  return Value::of(
      std::count_if(all.begin(), all.end(), [](double speed) { return speed < kHaltingSpeed; }));
}

Value mean_speed(Id) {
  const std::vector<double> all = speeds();
  double sum = 0;
  for (const double speed : all) sum += speed;
  return all.empty() ? Value() : Value::of(sum / static_cast<double>(all.size()));
}

Value pending(Id) { return Value::of(Simulation::getPendingVehicles().size()); }

Value passed(Id id) {
  const double since = Simulation::getTime() - Simulation::getDeltaT();
  const auto seen = Loop::getVehicleData(id);
  return Value::of(std::count_if(seen.begin(), seen.end(),
                                 [&](const auto& vehicle) { return vehicle.leaveTime > since; }));
}

Value x(Id id) { return Value::of(Vehicle::getPosition(id).x); }
Value y(Id id) { return Value::of(Vehicle::getPosition(id).y); }

double finite(const Value& value) {
  if (!std::isfinite(value.as<double>())) throw Mistake("it is not a finite number");
  return value.as<double>();
}

template <auto kSet>
void set_speed_limit(Id id, const Value& value) {
  if (finite(value) < 0) throw Mistake("a speed limit must not be negative");
  kSet(id, value.as<double>());
}

void set_speed(Id id, const Value& value) { Vehicle::setSpeed(id, finite(value)); }
void set_phase(Id id, const Value& value) { Light::setPhase(id, value.as<int>()); }
void set_program(Id id, const Value& value) { Light::setProgram(id, value.as<std::string>()); }

// SUMO would read past the end of a short state.
void set_state(Id id, const Value& value) {
  const auto state = value.as<std::string>();
  const std::size_t links = Light::getRedYellowGreenState(id).size();
  if (state.size() != links || state.find_first_not_of("rygGYsuoO") != state.npos) {
    throw Mistake('"' + state + "\" is not " + std::to_string(links) +
                  " of the letters r, y, g, G, s, u, o and O");
  }
  Light::setRedYellowGreenState(id, state);
}

void add(Id route, const Value& value) {
  if (value.type() == Type::text) return Vehicle::add(value.as<std::string>(), route);
  const int count = value.as<int>();
  if (count < 0 || count > kMostAdded) {
    throw Mistake("a number of vehicles must be from 0 to " + std::to_string(kMostAdded));
  }
  static std::map<std::string, std::uint64_t> added;  // As global as SUMO's vehicles are.
  for (int each = 0; each < count; ++each) {
    Vehicle::add(route + ".added." + std::to_string(added[route]++), route);
  }
}

}  // namespace

const std::vector<Quantity>& readings() {
  static const std::vector<Quantity> kTable{
      {"", nullptr, "time", "s", total<Simulation::getTime>},
      {"", nullptr, "running", "", total<Vehicle::getIDCount>},
      {"", nullptr, "halting", "", halting},
      {"", nullptr, "pending", "", pending},
      {"", nullptr, "expected", "", total<Simulation::getMinExpectedNumber>},
      {"", nullptr, "mean_speed", "m/s", mean_speed},
      {"", nullptr, "departed", "", total<Simulation::getDepartedNumber>, nullptr, true},
      {"", nullptr, "arrived", "", total<Simulation::getArrivedNumber>, nullptr, true},
      {"", nullptr, "teleported", "", total<Simulation::getStartingTeleportNumber>, nullptr, true},
      {"", nullptr, "collided", "", total<Simulation::getCollidingVehiclesNumber>, nullptr, true},

      {"edge", Edge::getIDList, "vehicles", "", of<Edge::getLastStepVehicleNumber>},
      {"edge", Edge::getIDList, "halting", "", of<Edge::getLastStepHaltingNumber>},
      {"edge", Edge::getIDList, "mean_speed", "m/s", of<Edge::getLastStepMeanSpeed>},
      {"edge", Edge::getIDList, "occupancy", "%", percent<Edge::getLastStepOccupancy>},
      {"edge", Edge::getIDList, "waiting_time", "s", of<Edge::getWaitingTime>},
      {"edge", Edge::getIDList, "travel_time", "s", of<Edge::getTraveltime>},
      {"edge", Edge::getIDList, "co2", "mg/s", of<Edge::getCO2Emission>},

      {"lane", Lane::getIDList, "vehicles", "", of<Lane::getLastStepVehicleNumber>},
      {"lane", Lane::getIDList, "halting", "", of<Lane::getLastStepHaltingNumber>},
      {"lane", Lane::getIDList, "mean_speed", "m/s", of<Lane::getLastStepMeanSpeed>},
      {"lane", Lane::getIDList, "occupancy", "%", percent<Lane::getLastStepOccupancy>},
      {"lane", Lane::getIDList, "waiting_time", "s", of<Lane::getWaitingTime>},
      {"lane", Lane::getIDList, "travel_time", "s", of<Lane::getTraveltime>},
      {"lane", Lane::getIDList, "co2", "mg/s", of<Lane::getCO2Emission>},
      {"lane", Lane::getIDList, "speed_limit", "m/s", of<Lane::getMaxSpeed>},

      {"detector", Loop::getIDList, "vehicles", "", of<Loop::getLastStepVehicleNumber>},
      {"detector", Loop::getIDList, "mean_speed", "m/s",
       unless_negative<Loop::getLastStepMeanSpeed>},
      {"detector", Loop::getIDList, "occupancy", "%", of<Loop::getLastStepOccupancy>},
      {"detector", Loop::getIDList, "passed", "", passed, nullptr, true},
      {"detector", Area::getIDList, "vehicles", "", of<Area::getLastStepVehicleNumber>},
      {"detector", Area::getIDList, "mean_speed", "m/s",
       unless_negative<Area::getLastStepMeanSpeed>},
      {"detector", Area::getIDList, "occupancy", "%", of<Area::getLastStepOccupancy>},
      {"detector", Area::getIDList, "halting", "", of<Area::getLastStepHaltingNumber>},
      {"detector", Area::getIDList, "jam_length", "m", of<Area::getJamLengthMeters>},
      {"detector", Zone::getIDList, "vehicles", "", of<Zone::getLastStepVehicleNumber>},
      {"detector", Zone::getIDList, "mean_speed", "m/s",
       unless_negative<Zone::getLastStepMeanSpeed>},
      {"detector", Zone::getIDList, "halting", "", of<Zone::getLastStepHaltingNumber>},

      {"light", Light::getIDList, "phase", "", of<Light::getPhase>},
      {"light", Light::getIDList, "state", "", of<Light::getRedYellowGreenState>},
      {"light", Light::getIDList, "program", "", of<Light::getProgram>},

      {"vehicle", nullptr, "speed", "m/s", of<Vehicle::getSpeed>},
      {"vehicle", nullptr, "acceleration", "m/s^2", of<Vehicle::getAcceleration>},
      {"vehicle", nullptr, "distance", "m", of<Vehicle::getDistance>},
      {"vehicle", nullptr, "waiting_time", "s", of<Vehicle::getWaitingTime>},
      {"vehicle", nullptr, "x", "m", x},
      {"vehicle", nullptr, "y", "m", y},
      {"vehicle", nullptr, "edge", "", of<Vehicle::getRoadID>},
      {"vehicle", nullptr, "lane", "", of<Vehicle::getLaneID>},
  };
  return kTable;
}

const std::vector<Quantity>& controls() {
  static const std::vector<Quantity> kTable{
      {"light", Light::getIDList, "phase", "", nullptr, set_phase},
      {"light", Light::getIDList, "state", "", nullptr, set_state},
      {"light", Light::getIDList, "program", "", nullptr, set_program},
      {"edge", Edge::getIDList, "speed_limit", "m/s", nullptr, set_speed_limit<Edge::setMaxSpeed>},
      {"lane", Lane::getIDList, "speed_limit", "m/s", nullptr, set_speed_limit<Lane::setMaxSpeed>},
      {"vehicle", nullptr, "speed", "m/s", nullptr, set_speed},
      {"route", Route::getIDList, "add", "", nullptr, add},
  };
  return kTable;
}

}  // namespace tactus::sumo
