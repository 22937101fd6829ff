function c = bandlimit_for_rim_value(D, value, varargin)
    % BANDLIMIT_FOR_RIM_VALUE  The bandlimit at which a function has |Phi(1)| equal to this value.
    %
    %   c = gpsf.bandlimit_for_rim_value(D, value) is that of the first function in D dimensions.
    %
    %   Options, as names and values:
    %     'order', 'index'  N and n of another function
    %     'table'           a file with a range of bandlimits. Nothing is solved then.
    %
    %   Example:
    %     c = gpsf.bandlimit_for_rim_value(1, 1e-8)
    narginchk(2, Inf);
    options = gpsf.internal.options(struct('order', 0, 'index', 0, 'table', ''), varargin);
    c = gpsf_mex('bandlimit', options.table, D, options.order, options.index, false, value);
end
