file(GLOB format_sources CONFIGURE_DEPENDS *.c)
add_library(sgrand_formats OBJECT ${format_sources})
