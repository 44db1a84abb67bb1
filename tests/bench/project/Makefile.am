ACLOCAL_AMFLAGS = -I m4
lib_LTLIBRARIES = libgauge.la
libgauge_la_SOURCES = gauge.c
libgauge_la_LDFLAGS = -version-info 2:1:1
bin_PROGRAMS = show
show_SOURCES = show.c
show_LDADD = libgauge.la
