// An FMU exports every function of FMI 3.0. These stand in for those that it has no use for.
#define UNSUPPORTED(name) \
  __attribute__((weak)) int fmi3##name(void) { return 3; /* fmi3Error */ }
typedef void* Instance;
#define NO_INSTANCE(name) \
  Instance fmi3Instantiate##name(void) { return 0; }
#define NO_ACCESS(name) UNSUPPORTED(Get##name) UNSUPPORTED(Set##name)

// clang-format off
NO_INSTANCE(ModelExchange) NO_INSTANCE(ScheduledExecution)
NO_ACCESS(Float32) NO_ACCESS(Int8) NO_ACCESS(UInt8) NO_ACCESS(Int16) NO_ACCESS(UInt16)
NO_ACCESS(Int32) NO_ACCESS(UInt32) NO_ACCESS(Int64) NO_ACCESS(UInt64) NO_ACCESS(Boolean)
NO_ACCESS(String) NO_ACCESS(Binary) NO_ACCESS(Clock) NO_ACCESS(ContinuousStates)
NO_ACCESS(IntervalDecimal) NO_ACCESS(IntervalFraction)
NO_ACCESS(ShiftDecimal) NO_ACCESS(ShiftFraction)
UNSUPPORTED(SetDebugLogging) UNSUPPORTED(EnterEventMode) UNSUPPORTED(EnterStepMode)
UNSUPPORTED(EnterConfigurationMode) UNSUPPORTED(ExitConfigurationMode)
UNSUPPORTED(GetNumberOfVariableDependencies) UNSUPPORTED(GetVariableDependencies)
UNSUPPORTED(SerializedFMUStateSize) UNSUPPORTED(SerializeFMUState) UNSUPPORTED(DeserializeFMUState)
UNSUPPORTED(GetDirectionalDerivative) UNSUPPORTED(GetAdjointDerivative)
UNSUPPORTED(GetOutputDerivatives) UNSUPPORTED(EvaluateDiscreteStates)
UNSUPPORTED(UpdateDiscreteStates) UNSUPPORTED(EnterContinuousTimeMode)
UNSUPPORTED(CompletedIntegratorStep) UNSUPPORTED(SetTime) UNSUPPORTED(GetContinuousStateDerivatives)
UNSUPPORTED(GetEventIndicators) UNSUPPORTED(GetNominalsOfContinuousStates)
UNSUPPORTED(GetNumberOfEventIndicators) UNSUPPORTED(GetNumberOfContinuousStates)
UNSUPPORTED(ActivateModelPartition)
