function functions = family(D, c, N, varargin)
    % FAMILY  The radial functions of one dimension, bandlimit and angular order.
    %
    %   f = gpsf.family(D, c, N) has the functions from n = 0 down to the eigenvalue
    %   |nu| = 1e-16, or all that a table holds. They are faster together than one by one.
    %
    %   Options, as names and values:
    %     'count'            take this many functions, however small their eigenvalues
    %     'weight', 'table'  as for gpsf.radial
    %
    %   These methods give a row for each radius, and a column for each function:
    %     f.eval(r), or f(r); f.derivative(r); f.weighted(r); f.weighted_derivative(r)
    %   A second argument picks the functions by n, as in f.eval(r, [0 2 5]).
    %   f.radial(n) is one of the functions, with n from 0, as gpsf.radial gives it.
    %
    %   f.count is the number of functions. The eigenvalues and the coefficients have the
    %   names that gpsf.radial lists, and a column for each function.
    %
    %   Example:
    %     f = gpsf.family(2, 10, 1);
    %     values = f.eval([0.25 0.5])
    %     f.nu_abs
    %
    %   See also gpsf.radial.
    narginchk(3, Inf);
    options = gpsf.internal.options(struct('count', [], 'weight', 0, 'table', ''), varargin);
    found = gpsf_mex('family', options.table, D, c, options.weight, N, options.count);
    functions = gpsf_object(found{1}, D, c, options.weight, N, 'count', found{2});
end
