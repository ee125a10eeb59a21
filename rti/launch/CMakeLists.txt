tactus_library(tactus_launch
  SOURCES cause.cpp channel.cpp debugger.cpp descendants.cpp guard.cpp jobs.cpp keeper.cpp
          launcher.cpp search_path.cpp spawn.cpp)
