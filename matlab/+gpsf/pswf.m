function values = pswf(j, c, x, varargin)
    % PSWF  Slepian's prolate spheroidal wave functions psi_j.
    %
    %   values = gpsf.pswf(j, c, x) has a row for each element of x, and a column for each j.
    %   psi_j has the bandlimit c, unit norm on [-1, 1] and j zeros there, and is positive at 1.
    %   x may be any real numbers. Chebfun's pswf(j, c) is psi_j times sqrt(2 / (2j + 1)).
    %
    %   Options, as names and values:
    %     'derivative'       if true, the derivative in place of the value
    %     'weight', 'table'  as for gpsf.radial
    %
    %   Example:
    %     values = gpsf.pswf(0:3, 10, linspace(-1, 1, 5))
    %
    %   See also gpsf.radial, gpsf.quadrature.
    narginchk(3, Inf);
    options = gpsf.internal.options(struct('derivative', false, 'weight', 0, 'table', ''), varargin);
    j = gpsf.internal.indices(j, 'j');
    quantity = 'extended';
    if isequal(options.derivative, true)
        quantity = 'extended_derivative';
    elseif ~isequal(options.derivative, false)
        error('gpsf:argument', 'derivative must be true or false');
    end

    columns = cell(1, numel(j));
    for i = 1:numel(j)
        n = floor(j(i) / 2);
        bytes = gpsf_mex('radial', options.table, 1, c, options.weight, mod(j(i), 2), n);
        columns{i} = (-1)^n / sqrt(2) * reshape(gpsf_mex('values', bytes, quantity, x), [], 1);
    end
    values = [zeros(numel(x), 0), columns{:}];
end
