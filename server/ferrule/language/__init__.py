"""Rules of Ferrule that several layers share: operators, arithmetic and escapes."""
