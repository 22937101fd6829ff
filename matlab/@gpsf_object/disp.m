function disp(object)
    % DISP  Show the parameters of a function or a family.
    disp(object.parameters);
end
