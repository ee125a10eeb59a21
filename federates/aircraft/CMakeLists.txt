foreach(program aircraft radar)
  tactus_program(tactus-${program} tactus::fedtime1516e ${program}.cpp)
endforeach()
