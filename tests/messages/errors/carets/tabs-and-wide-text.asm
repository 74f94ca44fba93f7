; ea86 --dialect nasm
	org	100h
	db	'Привет',	first
	db	'你好，世界',	second	; 注释
	db	'[2J', third
