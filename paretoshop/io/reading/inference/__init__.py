"""Where titles are not known, the cells tell what a column is and how sheets are joined."""
