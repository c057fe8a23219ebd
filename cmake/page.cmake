# p2000_embed_page(TARGET) embeds the browser's page (clients/page.h).
function(p2000_embed_page target)
  set(folder ${PROJECT_SOURCE_DIR}/clients/web)
  file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${folder}
       ${folder}/*.html ${folder}/*.js ${folder}/*.css ${folder}/*.svg)
  list(TRANSFORM names PREPEND ${folder}/ OUTPUT_VARIABLE files)
  set(table ${PROJECT_BINARY_DIR}/page_table.c)
  set(script ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  add_custom_command(OUTPUT ${table}
    COMMAND ${CMAKE_COMMAND} -DDIRECTORY=${folder} "-DNAMES=${names}" -DHEADER=clients/page.h
            "-DTABLE=PageFile page_files" -DOUTPUT=${table} -P ${script}
    DEPENDS ${files} ${script} COMMENT "Embedding the page" VERBATIM)
  target_sources(${target} PRIVATE ${table})
endfunction()
