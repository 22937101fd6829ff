function [tapers, lambda] = dpss(N, NW, varargin)
    % DPSS  Discrete prolate spheroidal sequences, the tapers of multitaper spectra.
    %
    %   [tapers, lambda] = gpsf.dpss(N, NW) gives the first round(2 NW) tapers of N samples, as
    %   columns of unit norm. The column lambda has the share of each one's energy that lies
    %   within NW / N cycles per sample. NW must be positive and less than N / 2.
    %
    %   gpsf.dpss(N, NW, K) gives the first K, and gpsf.dpss(N, NW, [K1 K2]) those from K1 to
    %   K2, counted from 1. A symmetric taper has a positive sum, and an antisymmetric one
    %   starts with a positive lobe, as in SciPy. MATLAB's own dpss makes the second sample of
    %   an antisymmetric taper positive, so a taper of high index may have the opposite sign there.
    %
    %   The options 'spline' and 'linear', with or without a length to interpolate from, and
    %   'trace' may follow. They are ignored, because the tapers are exact at any length.
    %
    %   Example:
    %     [tapers, lambda] = gpsf.dpss(512, 4, 7);
    %
    %   See also gpsf.pswf.
    narginchk(2, 6);
    has_count = ~isempty(varargin) && ~is_text(varargin{1});
    check_options(varargin(1 + has_count:end));
    if has_count
        K = varargin{1};
    else
        % A request for no taper checks N and NW.
        gpsf_mex('dpss', N, NW, 0, 0);
        K = max(1, round(2 * double(NW)));
    end
    K = gpsf.internal.indices(K, 'K');
    if isscalar(K)
        K = [1, K];
    end
    if numel(K) ~= 2 || K(1) < 1 || K(2) < K(1)
        error('gpsf:argument', 'K must be a count from 1, or a range [K1 K2] with 1 <= K1 <= K2');
    end
    tapers = gpsf_mex('dpss', N, NW, K(1) - 1, K(2) - K(1) + 1);
    if nargout > 1
        lambda = gpsf_mex('dpss_ratios', tapers, NW);
    end
end

function answer = is_text(value)
    answer = ischar(value) || isa(value, 'string');
end

function check_options(options)
    may_be_length = false;
    for k = 1:numel(options)
        option = options{k};
        is_method = is_text(option) && any(strcmpi(option, {'spline', 'linear'}));
        is_trace = is_text(option) && strcmpi(option, 'trace');
        is_length = may_be_length && isnumeric(option) && isscalar(option);
        if ~(is_method || is_trace || is_length)
            error('gpsf:argument', 'an option must be spline or linear, a length after those, or trace');
        end
        may_be_length = is_method;
    end
end
