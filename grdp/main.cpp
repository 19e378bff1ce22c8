#include "program.hpp"

int main(int argc, char** argv) {
    return static_cast<int>(grdp::run_program(argc, argv));
}
