s struc
p proc
if 1
%if 1
#if 1
m macro
rept 2
db (<"