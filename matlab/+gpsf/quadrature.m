function [nodes, weights, largest_error] = quadrature(D, c, varargin)
    % QUADRATURE  Nodes and positive weights that integrate functions of bandlimit c.
    %
    %   [nodes, weights, largest_error] = gpsf.quadrature(D, c, 'tolerance', t) has the fewest
    %   nodes whose absolute error on every plane wave in the band is at most t. In place of
    %   the tolerance, 'nodes' gives their number. Each node has a row.
    %
    %   The option 'kind' is one of:
    %     'radial'    the default: for the integral of f(r) r^(D-1) over [0, 1]
    %     'ball'      over the unit ball, for D = 1, 2 or 3. 'nodes' then counts the radii.
    %     'interval'  the Gaussian rule on [-1, 1], for D = 1, as Chebfun's pswfpts gives
    %     'lobatto'   the same with nodes at -1 and 1
    %
    %   Example:
    %     [x, w] = gpsf.quadrature(1, 10, 'kind', 'interval', 'tolerance', 1e-12);
    %     w' * cos(10 * x) - 2 * sin(10) / 10
    narginchk(2, Inf);
    options = gpsf.internal.options(struct('kind', 'radial', 'nodes', [], 'tolerance', []), varargin);
    % These are in the order of the C library's constants.
    kinds = {'radial', 'ball', 'interval', 'lobatto'};
    if ~ischar(options.kind) || ~any(strcmpi(options.kind, kinds))
        error('gpsf:argument', 'The kind must be one of: %s.', strjoin(kinds, ', '));
    end
    if isempty(options.nodes) == isempty(options.tolerance)
        error('gpsf:argument', 'Give either ''nodes'' or ''tolerance''.');
    end
    rule = gpsf_mex('quadrature', find(strcmpi(options.kind, kinds)) - 1, D, c, options.nodes, options.tolerance);
    [columns, weights, largest_error] = rule{:};
    nodes = columns';
end
