# A project of its own. Point CMAKE_PREFIX_PATH at an installed Corral.
cmake_minimum_required(VERSION 3.21)
project(CorralExamples CXX)

find_package(Corral REQUIRED)

add_executable(stepping stepping.cpp)
target_link_libraries(stepping PRIVATE Corral::corral)

add_executable(own_scheme own_scheme.cpp)
target_link_libraries(own_scheme PRIVATE Corral::limiter)

add_executable(own_equation own_equation.cpp)
target_link_libraries(own_equation PRIVATE Corral::corral)
