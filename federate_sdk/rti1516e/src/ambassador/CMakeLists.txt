target_sources(rti1516e PRIVATE ambassador.cpp handles.cpp link.cpp recipient.cpp)
target_link_libraries(rti1516e PRIVATE tactus_ambassador)
target_compile_definitions(rti1516e PRIVATE TACTUS_VERSION="${PROJECT_VERSION}")
