# A NetBSD tree: the headers that config(1) would write for amd64.

# Every files.* of the tree as one text, without comments, continuation lines
# or the characters that a CMake list treats specially.
function(_malloc9_netbsd_config result tree)
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -E env LC_ALL=C grep -rh --include=files
      --include=files.* "^[^#]" "${tree}/"
    OUTPUT_VARIABLE text)
  string(REGEX REPLACE "#[^\n]*" "" text "\n${text}")
  string(REGEX REPLACE "\n[ \t]+|[][;\\\\\t]" " " text "${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

# Options come from the command line, so their headers hold only the defaults.
# IPv4 and IPv6 are on, as in GENERIC: much of the stack needs them to compile.
function(_malloc9_netbsd_options tree generated config)
  string(APPEND config "\ndefparam opt_inet.h INET=1 INET6=1")
  string(REGEX MATCHALL "\ndefparam +opt_[^\n]*=[^\n]*" lines "${config}")
  foreach(line IN LISTS lines)
    string(REGEX MATCH "opt_[^ ]+" header "${line}")
    string(REGEX REPLACE " *= *" "=" line "${line}")
    string(REGEX MATCHALL "[A-Z][A-Z0-9_]*=[A-Za-z0-9_]+" defaults "${line}")
    list(TRANSFORM defaults REPLACE "(.+)=(.+)"
      "#ifndef \\1\n#define \\1 \\2\n#endif\n")
    string(APPEND text_${header} ${defaults})
  endforeach()
  _malloc9_tree_included(headers "${tree}" "opt_[A-Za-z0-9_]+")
  foreach(header IN LISTS headers)
    _malloc9_tree_write("${generated}/${header}" "${text_${header}}")
  endforeach()
endfunction()

# "bpfilter.h" holds NBPFILTER, which is 0 unless an option says otherwise.  A
# header is such a one if config(1) is told so, or if a file tests its count.
function(_malloc9_netbsd_counts tree generated config)
  # Without these, whole families of drivers do not compile.
  set(present ATA_DMA ATA_UDMA ATA_PIOBM AUDIO ETHER WSMUX)
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -E env LC_ALL=C grep -rhE --include=*.[ch]
      "^#[[:space:]]*(el)?if.*[^A-Za-z0-9_]N[A-Z0-9]" "${tree}/"
    OUTPUT_VARIABLE tests)
  string(REGEX MATCHALL "[ \t(!]N[A-Z0-9_]+" tested "${tests}")
  list(TRANSFORM tested REPLACE "^.N(.*)" "\\1")
  string(TOLOWER "${tested}" tested)
  foreach(name IN LISTS tested)
    set(counts_${name}.h ${name})
  endforeach()
  # A header holds the count of everything in its file's condition.
  string(REGEX MATCHALL "\nfile +[^\n]* needs-(flag|count)" lines "${config}")
  list(TRANSFORM lines REPLACE "\nfile +[^ ]+(.*)needs-.*" "\\1")
  foreach(line IN LISTS lines)
    string(REGEX MATCHALL "[a-z0-9_]+" names "${line}")
    foreach(name IN LISTS names)
      list(APPEND counts_${name}.h ${names})
    endforeach()
  endforeach()

  _malloc9_tree_included(headers "${tree}" "[a-z0-9_]+")
  foreach(header IN LISTS headers)
    string(TOUPPER "${counts_${header}}" names)
    list(REMOVE_DUPLICATES names)
    set(text "")
    foreach(name IN LISTS names)
      set(count 0)
      if(name IN_LIST present)
        set(count 1)
      endif()
      string(APPEND text "#ifndef N${name}\n#define N${name} ${count}\n#endif\n")
    endforeach()
    if(text)
      _malloc9_tree_write("${generated}/${header}" "${text}")
    endif()
  endforeach()
endfunction()

# "define isa {[port = -1], [irq = -1]}" gives ISACF_IRQ and ISACF_IRQ_DEFAULT.
function(_malloc9_netbsd_locators generated config)
  set(text "")
  string(REGEX MATCHALL "\n(define|device|defpseudo[a-z]*) +[a-z0-9_]+ *{[^}]*}"
    buses "${config}")
  foreach(bus IN LISTS buses)
    string(REGEX MATCH " ([a-z0-9_]+) *{(.*)}" bus "${bus}")
    string(TOUPPER "${CMAKE_MATCH_1}CF" prefix)
    string(REGEX REPLACE "[ \n\"]" "" locators "${CMAKE_MATCH_2}")
    if(seen_${prefix})
      continue()
    endif()
    set(seen_${prefix} TRUE)
    string(REPLACE "," ";" locators "${locators}")
    set(index 0)
    foreach(locator IN LISTS locators)
      if(locator MATCHES "^([A-Za-z0-9_]+)(=(.+))?$")
        string(TOUPPER "${prefix}_${CMAKE_MATCH_1}" name)
        string(APPEND text "#define ${name} ${index}\n")
        if(NOT "${CMAKE_MATCH_3}" STREQUAL "")
          string(APPEND text "#define ${name}_DEFAULT ${CMAKE_MATCH_3}\n")
        endif()
      endif()
      math(EXPR index "${index} + 1")
    endforeach()
    string(APPEND text "#define ${prefix}_NLOCS ${index}\n")
  endforeach()
  _malloc9_tree_write("${generated}/locators.h" "${text}")
endfunction()

function(_malloc9_netbsd_ioconf generated config)
  string(REGEX MATCHALL "\n(device|defpseudodev) +[a-z0-9_]+" drivers
    "${config}")
  list(TRANSFORM drivers REPLACE ".* (.+)" "extern struct cfdriver \\1_cd@\n")
  string(REGEX MATCHALL "\ndefpseudo(dev)? +[a-z0-9_]+" pseudo "${config}")
  list(TRANSFORM pseudo REPLACE ".* (.+)" "void \\1attach(int)@\n")
  string(CONCAT text "" ${drivers} ${pseudo})
  string(REPLACE "@" ";" text "${text}")
  _malloc9_tree_write("${generated}/ioconf.h" "${text}")
endfunction()

function(_malloc9_tree_netbsd tree generated options)
  if(NOT IS_DIRECTORY "${tree}/arch/amd64/include")
    message(FATAL_ERROR "KERNEL_TREE \"${tree}\" has no arch/amd64/include")
  endif()
  # The folder beside the real one, if the tree is reached by a link.
  file(REAL_PATH "${tree}" real)
  get_filename_component(source "${real}" DIRECTORY)
  if(NOT IS_DIRECTORY "${source}/common/include")
    message(FATAL_ERROR "KERNEL_TREE \"${tree}\" needs NetBSD's common/ "
      "beside it, but there is no ${source}/common/include")
  endif()

  _malloc9_tree_link("${generated}" machine "${tree}/arch/amd64/include")
  foreach(machine amd64 x86 i386)
    _malloc9_tree_link("${generated}" ${machine}
      "${tree}/arch/${machine}/include")
  endforeach()

  _malloc9_netbsd_config(config "${tree}")
  _malloc9_netbsd_options("${tree}" "${generated}" "${config}")
  _malloc9_netbsd_counts("${tree}" "${generated}" "${config}")
  _malloc9_netbsd_locators("${generated}" "${config}")
  _malloc9_netbsd_ioconf("${generated}" "${config}")

  # Imported subsystems name their own folders in "makeoptions" lines.
  string(REGEX MATCHALL "-I\\$[{(]?S[})]?/[^ \"\n]+" folders "${config}")
  list(TRANSFORM folders REPLACE "^-I[^/]*/(.*)" "\\1")
  list(REMOVE_DUPLICATES folders)
  set(includes "${source}/common/include")
  foreach(folder arch external/bsd/ipf dist/pf ${folders})
    if(IS_DIRECTORY "${tree}/${folder}")
      list(APPEND includes "${tree}/${folder}")
    endif()
  endforeach()
  set(tree_includes "${includes}" PARENT_SCOPE)
  set(tree_definitions __NetBSD__ _KERNEL_OPT DIAGNOSTIC amd64 x86_64
    PARENT_SCOPE)
endfunction()
