# CPack runs this on the staged files, once for each kind of package.
set(prefix "${CPACK_TEMPORARY_INSTALL_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}")

if(CPACK_GENERATOR STREQUAL DEB)
    # Debian's zsh looks only here under /usr.
    file(RENAME "${prefix}/share/zsh/site-functions" "${prefix}/share/zsh/vendor-completions")
    execute_process(COMMAND gzip -9n "${prefix}/share/man/man1/grdp.1" COMMAND_ERROR_IS_FATAL ANY)
    return()
endif()

set(carried "^lib(icu|fmt|spdlog|cpp-httplib|ssl|crypto|brotli)")
# These libraries change their names with each release, so another system seldom has the same ones.
file(GET_RUNTIME_DEPENDENCIES EXECUTABLES "${prefix}/bin/grdp" RESOLVED_DEPENDENCIES_VAR libraries
    PRE_INCLUDE_REGEXES "${carried}" PRE_EXCLUDE_REGEXES ".")
foreach(library IN LISTS libraries)
    file(INSTALL "${library}" DESTINATION "${prefix}/lib/grdp" FOLLOW_SYMLINK_CHAIN)
    cmake_path(GET library FILENAME name)
    string(REGEX MATCH "${carried}" family "${name}")
    if(EXISTS "/usr/share/doc/${family}-dev/copyright")
        configure_file("/usr/share/doc/${family}-dev/copyright" "${prefix}/lib/grdp/${family}.copyright" COPYONLY)
    endif()
endforeach()
