function [dat, iserr, tmp] = prolate_crea(c, D, N, minEigenvalRatio, ~, ~)
    % PROLATE_CREA  Solve the functions of one order, with the call of R. R. Lederman's code Prol.
    %
    %   [dat, iserr, tmp] = prolate_crea(c, D, N, minEigenvalRatio) solves the functions of bandlimit c,
    %   dimension D and angular order N. It keeps those with |nu| > minEigenvalRatio, and one more.
    %   Prol's further arguments, matdim and options, may be given and are ignored. iserr is 0, and
    %   tmp is a copy of dat.
    %
    %   dat is a struct for prolate_ev, with the fields:
    %     type, c, D, p, N     2, the arguments, and p = D - 2
    %     num_prols            the number of functions
    %     cfs                  their Zernike coefficients, a column for each
    %     gam, bet, alp, nu    rows of the eigenvalues of the integral operators
    %     chi                  a column of the eigenvalues of the differential operator
    %
    %   Example:
    %     dat = prolate_crea(20*pi, 3, 1, 1e-40);
    %     dat.num_prols
    %
    %   See also prolate_ev, gpsf.family.
    narginchk(4, 6);
    ratio = minEigenvalRatio;
    if ~isnumeric(ratio) || ~isreal(ratio) || issparse(ratio)
        error('gpsf:type', 'minEigenvalRatio must be numeric, real and full, not text, a cell, complex or sparse');
    elseif ~isscalar(ratio) || ~(double(ratio) >= 1e-300)
        error('gpsf:argument', 'minEigenvalRatio must be a single number of at least 1e-300, and not NaN');
    end

    family = family_down_to(D, c, N, double(ratio));
    nu_abs = family.nu_abs;
    kept = 1:find(nu_abs <= double(ratio), 1);
    coefficients = family.coefficients(:, kept);
    gamma = family.gamma(kept);
    powers_of_i = [1, 1i, -1, -1i];
    phase = powers_of_i(mod(family.order, 4) + 1) * (-1).^(kept - 1);

    dat = struct('type', 2, 'c', family.bandlimit, 'D', family.dimension, 'p', family.dimension - 2, 'N', family.order);
    dat.num_prols = numel(kept);
    dat.cfs = coefficients(1:find(any(coefficients, 2), 1, 'last'), :);
    dat.gam = gamma;
    dat.bet = family.beta(kept);
    dat.alp = phase .* family.alpha_abs(kept);
    dat.nu = phase .* nu_abs(kept);
    dat.chi = family.chi(kept)';
    iserr = 0;
    tmp = dat;
end

function family = family_down_to(D, c, N, ratio)
    % A family whose last |nu| is at most the ratio. Solving its first function checks D, c and N.
    gpsf_mex('radial', '', D, c, 0, N, 0);
    % About c/pi - N/2 functions have |nu| near 1, and the number that each further digit takes grows as log(c).
    plateau = max(double(c) / pi - double(N) / 2, 0);
    count = ceil(plateau + 4 + max(-log10(ratio), 0) * log(3 + double(c)) / 5);
    family = gpsf.internal.leading(D, c, N, count);
    while min(family.nu_abs) > ratio
        family = gpsf.internal.leading(D, c, N, ceil(1.5 * family.count));
    end
end
