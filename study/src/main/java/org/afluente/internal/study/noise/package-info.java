/** Seeds, random number generators and stratified designs: the sources of independent standard normals. */
package org.afluente.internal.study.noise;
