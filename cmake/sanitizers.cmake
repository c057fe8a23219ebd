# The builds that P2000_SANITIZE chooses.
if(P2000_SANITIZE STREQUAL thread)
  set(sanitizers thread)
elseif(P2000_SANITIZE STREQUAL fuzz)
  set(sanitizers address,undefined,fuzzer-no-link)
  add_compile_definitions(__SANITIZE_ADDRESS__) # which only gcc defines
else()
  set(sanitizers address,undefined)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O1 -g1")
add_compile_options(-fsanitize=${sanitizers} -fno-sanitize-recover=all -fno-omit-frame-pointer)
add_link_options(-fsanitize=${sanitizers})

if(P2000_SANITIZE STREQUAL fuzz)
  # Here a look at each comparison would take most of the time, and guide libFuzzer nowhere.
  file(GLOB_RECURSE busy machine/z80/*.c machine/scheduler.c machine/media/tape/tape*.c
                         copower/*.c terminal/*.c protocol/stream.c protocol/buffer.c)
  set_source_files_properties(${busy} PROPERTIES COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
endif()
