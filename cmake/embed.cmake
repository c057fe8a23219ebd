# Script: writes OUTPUT, a C table of the files NAMES in DIRECTORY. TABLE is its type and its
# name, as HEADER declares them.
set(arrays "")
set(rows "")
set(index 0)
list(SORT NAMES)
foreach(name IN LISTS NAMES)
  file(READ ${DIRECTORY}/${name} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const uint8_t file_${index}[] = {${bytes}};\n")
  string(APPEND rows "    {\"${name}\", file_${index}, sizeof file_${index}},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE ${OUTPUT} "#include \"${HEADER}\"\n${arrays}"
                     "const ${TABLE}[] = {\n${rows}    {NULL, NULL, 0}};\n")
