tactus_federate(tactus-queues queues.cpp)
