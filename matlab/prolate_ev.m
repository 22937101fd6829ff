function v = prolate_ev(dat, ids, r)
    % PROLATE_EV  Evaluate radial functions, with the call of R. R. Lederman's code Prol.
    %
    %   v = prolate_ev(dat, ids, r) has a row for each radius in r, and a column for each of the ids,
    %   which start at 0. dat comes from prolate_crea, or from Prol. The functions are those of its
    %   fields c, D and N. They are solved again if they are not the last ones used, so a change to
    %   dat.cfs has no effect.
    %
    %   Example:
    %     dat = prolate_crea(20*pi, 3, 1, 1e-16);
    %     v = prolate_ev(dat, [0 2], linspace(0, 1, 5))
    %
    %   See also prolate_crea, gpsf.family.
    if nargin < 3
        error('gpsf:argument', 'prolate_ev needs three arguments: dat, ids and r');
    end
    check_fields(dat);
    [~, bytes] = gpsf.internal.leading(dat.D, dat.c, dat.N, dat.num_prols);
    v = gpsf.internal.select_columns(bytes, 'eval', r, ids, 'id', dat.num_prols);
end

function check_fields(dat)
    if ~isstruct(dat) || ~isscalar(dat)
        error('gpsf:type', 'dat must be the struct that prolate_crea returns');
    end
    needed = {'c', 'D', 'N', 'num_prols', 'cfs'};
    is_there = isfield(dat, needed);
    if ~all(is_there)
        error('gpsf:argument', 'dat is missing the field %s; it must come from prolate_crea', needed{find(~is_there, 1)});
    end
    numbers = {dat.c, dat.D, dat.N, dat.num_prols};
    if ~all(cellfun('isnumeric', numbers) & cellfun('isreal', numbers) & cellfun('prodofsize', numbers) == 1)
        error('gpsf:type', 'The fields c, D, N and num_prols of dat must be real numbers');
    end
end
