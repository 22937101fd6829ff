function paper_figures(file)
    % PAPER_FIGURES  Draw the four figures of Lederman's paper, arXiv:1710.02874, for D = 3 and c = 20 pi.
    %
    %   paper_figures shows them, and paper_figures('paper.png') also writes them to a file.
    D = 3;
    c = 20 * pi;
    figure('Position', [100 100 1100 800]);
    for N = 0:1
        subplot(2, 2, N + 1);
        draw_functions(gpsf.family(D, c, N), [0 1 2 5 10]);
    end

    families = arrayfun(@(N) gpsf.family(D, c, N), 0:10:60, 'UniformOutput', false);
    subplot(2, 2, 3);
    draw_against_index(families, @(family) family.nu_abs, '|\nu|');
    % Taken from the leakage 1 - |nu|^2, this keeps the digits that 1 - |nu| would lose.
    subplot(2, 2, 4);
    draw_against_index(families, @(family) family.leakage ./ (1 + family.nu_abs), '(1 - |\nu|)');
    if nargin > 0
        print(file, '-dpng', '-r90');
    end
end

function draw_functions(family, indices)
    r = linspace(0, 1, 600);
    plot(r, family.eval(r, indices));
    title(sprintf('Radial functions of order N = %d', family.order));
    xlabel('r');
    ylabel('\Phi');
    legend(arrayfun(@(n) sprintf('n = %d', n), indices, 'UniformOutput', false));
end

function draw_against_index(families, quantity, name)
    for i = 1:numel(families)
        family = families{i};
        plot(0:family.count - 1, log10(quantity(family)), '.-', 'DisplayName', sprintf('N = %d', family.order));
        hold('on');
    end
    xlabel('n');
    ylabel(['log_{10} ' name]);
    legend('Location', 'eastoutside');
end
