function varargout = gpsf_mex(varargin)
    % GPSF_MEX  The gateway to the C library, for internal use. Once it is built, the MEX file takes the place of this one.
    varargout = {};
    error('gpsf:build', 'The MEX file has not been built. Run gpsf_build once.');
end
