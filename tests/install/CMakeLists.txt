cmake_minimum_required(VERSION 3.21)
project(outside LANGUAGES CXX)

find_package(grd REQUIRED)
add_executable(outside main.cpp)
target_link_libraries(outside PRIVATE grd::engine)
