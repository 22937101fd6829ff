# Octave's `pkg install` runs this. The package holds the C library for each processor that it supports.
LIBRARY = libgpsf-$(shell uname -m).a

gpsf_mex.mex: gpsf_mex.c arguments.h $(LIBRARY)
	$(MKOCTFILE) --mex -I. gpsf_mex.c $(LIBRARY) -lpthread -ldl -lm
