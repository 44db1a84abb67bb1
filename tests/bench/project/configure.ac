AC_INIT([gauge], [1.0])
AC_CONFIG_HEADERS([config.h])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign])
AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AM_PROG_AR
LT_INIT
AC_SYS_LARGEFILE
AC_C_BIGENDIAN
AC_CHECK_HEADERS([fcntl.h termios.h sys/epoll.h no/such/header.h])
AC_CHECK_FUNCS([memfd_create posix_spawn no_such_function])
AC_CHECK_SIZEOF([long])
AC_CHECK_MEMBERS([struct stat.st_mtim])
AC_SEARCH_LIBS([sqrt], [m])
AC_ARG_WITH([unit], [AS_HELP_STRING([--with-unit=NAME], [name of the unit])], [], [with_unit="milli volt"])
AC_DEFINE_UNQUOTED([UNIT], ["$with_unit"], [The name of the unit.])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
