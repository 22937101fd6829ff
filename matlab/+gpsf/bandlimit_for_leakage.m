function c = bandlimit_for_leakage(D, leakage, varargin)
    % BANDLIMIT_FOR_LEAKAGE  The bandlimit at which a function has this share of its energy outside the band.
    %
    %   c = gpsf.bandlimit_for_leakage(D, leakage) is that of the first function in D dimensions.
    %
    %   Options, as names and values:
    %     'order', 'index'  N and n of another function
    %     'table'           a file with a range of bandlimits. Nothing is solved then.
    %
    %   Example:
    %     c = gpsf.bandlimit_for_leakage(1, 1e-20)
    narginchk(2, Inf);
    options = gpsf.internal.options(struct('order', 0, 'index', 0, 'table', ''), varargin);
    c = gpsf_mex('bandlimit', options.table, D, options.order, options.index, true, leakage);
end
