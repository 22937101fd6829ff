function beside_prol(prol)
    % Times the MATLAB package beside Prol, whose folder src/matlab you give. The package must be built, and on the path.
    % Both have functions of the same names, so each is timed while its own folder comes first.
    folders = {fileparts(which('gpsf_build')), prol};
    addpath(genpath(prol));
    r = linspace(0, 1, 1000);
    times = inf(2, 2);
    for round = 1:5
        for side = 1:2
            addpath(folders{side});
            % A new c in each round, so that nothing is kept from the last.
            prolate_crea(1, 3, 1, 1e-3, 100);
            started = tic();
            dat = prolate_crea(20 * pi + round * 1e-9, 3, 1, 1e-40, 800);
            times(1, side) = min(times(1, side), toc(started));
            times(2, side) = min(times(2, side), fastest(@() prolate_ev(dat, 0:dat.num_prols - 1, r)));
        end
    end
    names = {'prolate_crea', 'prolate_ev'};
    for i = 1:2
        fprintf('%s: %.2f ms, against %.1f ms, %.0f times\n', names{i}, 1e3 * times(i, :), times(i, 2) / times(i, 1));
    end

    phi = gpsf.radial(3, 20 * pi, 0, 10);
    radii = rand(1e6, 1);
    fprintf('a million radii: %.2f ms; compare from_c.c\n', 1e3 * fastest(@() phi.eval(radii)));
end

function seconds = fastest(job)
    seconds = Inf;
    for i = 1:20
        started = tic();
        job();
        seconds = min(seconds, toc(started));
    end
end
