# The tests' federates are scripts, so they need only the package.
if(TARGET tactus-python)
  add_dependencies(test-federates tactus-python)
endif()
